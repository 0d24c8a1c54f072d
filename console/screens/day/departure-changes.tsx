// A departure's new time, its move and its call-off.
import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, usePart } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import type { Field } from '../../kit/field.tsx';
import { instantOf } from '../../kit/format.ts';
import { wordsFor } from '../../kit/problem.ts';
import type { Manifest } from './manifest.ts';
import { otherDepartures } from './other-departures.ts';

const PREVIEW = graphql(`
  query DeparturePreview($id: ID!, $input: DepartureChangeInput!) {
    previewDepartureChange(id: $id, input: $input) { orderId order { code } isAllowed brokenRules { message } }
  }
`);
const RETIME = graphql(`
  mutation Retime($id: ID!, $input: DepartureTimeInput!) { rescheduleDeparture(id: $id, input: $input) { waitingListClosed } }
`);
const MOVE = graphql(`
  mutation MoveAll($id: ID!, $input: DepartureMoveInput!) { moveDeparture(id: $id, input: $input) { waitingListClosed } }
`);
const CALL_OFF = graphql(`
  mutation CallOff($id: ID!, $input: DepartureCancellationInput!) { cancelDeparture(id: $id, input: $input) { waitingListClosed } }
`);

export type Departure = Manifest['departure'];

function Fit({ id, input }: { id: string; input?: Input<'DepartureChangeInput'> }): ReactNode {
  const { data, error } = usePart(PREVIEW, input ? { id, input } : null);
  if (!input || !(data || error)) return null;
  const misfits = data?.previewDepartureChange.filter(({ isAllowed }) => !isAllowed) ?? [];
  return (
    <Alert role="status" color={error || misfits.length > 0 ? 'red' : undefined}>
      {error
        ? wordsFor(error)
        : misfits.length === 0 && 'Every booking fits, at the price that it has.'}
      {misfits.map((it) => (
        <div key={it.orderId}>
          {it.order?.code}: {it.brokenRules[0]?.message}
        </div>
      ))}
    </Alert>
  );
}

const TELLING: Field<{ reason?: string | null; notify?: boolean | null }>[] = [
  { name: 'reason', label: 'Reason', help: 'Guests read it in their mail.' },
  { name: 'notify', label: 'Tell the guests', kind: 'toggle' },
];

const MAY_DECLINE = {
  name: 'mayDecline',
  label: 'Let them cancel for a full refund',
  kind: 'toggle',
} as const;

export function retime({ id, localStartsAt }: Departure): void {
  ask<Input<'DepartureTimeInput'>>({
    title: 'Change the time',
    fields: [
      { name: 'startsAt', label: 'New time', kind: 'dayAndTime', required: true },
      ...TELLING,
      MAY_DECLINE,
    ],
    initial: { startsAt: localStartsAt, notify: true, mayDecline: true },
    preview: (it) => (
      <Fit
        id={id}
        input={it && it.startsAt !== localStartsAt ? { startsAt: it.startsAt } : undefined}
      />
    ),
    button: 'Change the time',
    done: 'The departure has its new time.',
    submit: (input) => send(RETIME, { id, input }),
  });
}

export async function moveAll({ id, trip }: Departure, parties: string): Promise<void> {
  ask<Input<'DepartureMoveInput'>>({
    title: 'Move everyone',
    says: `This calls the departure off, and moves ${parties} to another. It cannot be undone.`,
    fields: [
      {
        name: 'toDepartureId',
        label: 'To',
        required: true,
        options: await otherDepartures(trip.id, id),
      },
      ...TELLING,
      MAY_DECLINE,
    ],
    initial: { notify: true, mayDecline: true },
    preview: (it) => <Fit id={id} input={it && { toDepartureId: it.toDepartureId }} />,
    button: 'Move everyone',
    isDanger: true,
    done: 'Everyone has been moved.',
    submit: (input) => send(MOVE, { id, input }),
  });
}

export function callOff({ id, trip }: Departure, parties: string): void {
  ask<Input<'DepartureCancellationInput'>>({
    title: 'Call off the departure',
    says: `This cancels ${parties}, voids their tickets and refunds what they paid online. It cannot be undone.`,
    fields: [
      ...TELLING,
      {
        name: 'chooseUntil',
        label: 'Let guests choose until',
        kind: 'dayAndTime',
        help: 'Another departure, a gift certificate or a refund. Left empty, all are refunded now.',
      },
    ],
    initial: { notify: true },
    button: 'Call it off',
    isDanger: true,
    done: 'The departure is called off.',
    submit: ({ chooseUntil, ...rest }) =>
      send(CALL_OFF, {
        id,
        input: { ...rest, chooseUntil: chooseUntil && instantOf(chooseUntil, trip.timeZone) },
      }),
  });
}
