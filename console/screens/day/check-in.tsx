// At the gate, on a phone: by camera, hand scanner or a tap on the name.
import { Alert, Button, Checkbox, Group, Stack, Text, TextInput } from '@mantine/core';
import { lazy, type ReactNode, useState } from 'react';
import { useParams } from 'wouter';
import { send, useData } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { useLive } from '../../api/live.ts';
import { ask } from '../../kit/ask.tsx';
import { count, inWords, money, shortDay, signOf, time } from '../../kit/format.ts';
import { Card, Page, Small } from '../../kit/page.tsx';
import { Awaited, Empty } from '../../kit/states.tsx';
import { Tag } from '../../kit/status.tsx';
import { detailsOf, type Guest, guestName, PARTY, type Party } from './manifest.ts';
import { addScan, dismiss, isConflict, type Scan, useScans } from './scans.ts';

const Camera = lazy(() => import('./camera.tsx'));

const GATE = graphql(
  `query Gate($id: ID!) {
    manifest(departureId: $id) {
      departure { localStartsAt trip { name } }
      parties { ...Party order { tickets { code participantId } } }
    }
  }`,
  [PARTY],
);
const UNDO = graphql(
  `mutation UndoCheckIn($input: GuestsInput!) { undoCheckIn(input: $input) { participantId } }`,
);

const plain = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toUpperCase();

function Outcome({ of: { answer, label, wasLate, participantIds } }: { of: Scan }): ReactNode {
  if (!answer) {
    const known = participantIds.length > 0;
    const waiting = known
      ? 'On the list. It is saved once there is a connection.'
      : 'Not among those who are still expected. It is checked once there is a connection.';
    return (
      <Alert role="status" color={wasLate && !known ? 'red' : 'gray'} title={label}>
        {wasLate ? waiting : 'Checking…'}
      </Alert>
    );
  }
  const { outcome, message, balanceDue, needsWaiver } = answer;
  const isIn = outcome === 'ADMITTED';
  return (
    <Alert
      role="status"
      color={isIn ? undefined : 'red'}
      title={isIn ? `${label}: checked in` : `${label}: not checked in`}
    >
      {!isIn && message} {balanceDue && signOf(balanceDue) > 0 && <b>Owes {money(balanceDue)}.</b>}{' '}
      {needsWaiver && <b>A waiver is not signed.</b>}
    </Alert>
  );
}

function PartyCard(props: {
  party: Party;
  isIn(guest: Guest): boolean;
  admit(guests: Guest[], label: string): void;
  undo(guest: Guest, name: string): void;
}): ReactNode {
  const { party, isIn, admit, undo } = props;
  const expected = party.guests.filter((it) => !isIn(it));
  const { balanceDue: owed } = party;
  return (
    <Card
      title={party.name}
      actions={[
        {
          label: `Check in all ${expected.length}`,
          when: expected.length > 1,
          run: () => admit(expected, party.name),
        },
      ]}
    >
      <Stack gap="sm" p="md">
        <Group gap={6}>
          <Small>{[party.code, party.pickup?.name, party.phone].filter(Boolean).join(' · ')}</Small>
          {party.status === 'PENDING' && <Tag tone="bad">Not confirmed</Tag>}
          {owed && signOf(owed) > 0 && <Tag tone="note">Owes {money(owed)}</Tag>}
        </Group>
        {party.notes.map(({ id, text }) => (
          <Text key={id} size="sm" className="typed">
            Note: {text}
          </Text>
        ))}
        {party.guests.map((guest, at) => {
          const name = guestName(guest, at);
          return (
            <Checkbox
              key={guest.participantId}
              size="md"
              label={name}
              description={[
                inWords(guest.paxType),
                ...detailsOf(guest),
                guest.needsWaiver && 'waiver not signed',
                guest.noShowAt && 'no-show',
              ]
                .filter(Boolean)
                .join(' · ')}
              checked={isIn(guest)}
              onChange={() =>
                isIn(guest)
                  ? undo(guest, name)
                  : admit([guest], guest.name ?? `${name} of ${party.name}`)
              }
            />
          );
        })}
      </Stack>
    </Card>
  );
}

export function CheckIn(): ReactNode {
  const { id: departureId = '' } = useParams();
  const { departure, parties } = useData(GATE, { id: departureId }).manifest;
  const scans = useScans(departureId);
  const [typed, setTyped] = useState('');
  const [isFilming, setFilming] = useState(false);
  useLive(departure.localStartsAt.slice(0, 10));

  const waiting = scans.filter(({ answer }) => !answer);
  const scanOf = ({ participantId }: Guest): Scan | undefined =>
    waiting.find((it) => it.participantIds.includes(participantId));
  const isIn = (guest: Guest): boolean => Boolean(guest.admittedAt ?? scanOf(guest));
  const admit = (guests: Guest[], label: string): void =>
    addScan({ departureId, label, participantIds: guests.map((it) => it.participantId) });

  function scan(code: string): void {
    const ticket = parties
      .flatMap((it) => it.order.tickets)
      .find((it) => plain(it.code) === plain(code));
    const party = parties.find((it) => plain(code).startsWith(plain(it.code)));
    const whole = party && plain(party.code) === plain(code);
    const guests =
      party?.guests.filter((it) => whole || it.participantId === ticket?.participantId) ?? [];
    const label = (ticket && guests[0]?.name) ?? party?.name ?? code.slice(0, 40);
    addScan({
      departureId,
      code,
      label,
      participantIds: guests.filter((it) => !isIn(it)).map((it) => it.participantId),
    });
  }

  function undo({ participantId }: Guest, name: string): void {
    const input = { departureId, participantIds: [participantId] };
    ask({
      title: `Undo the check-in of ${name}`,
      says: 'The ticket can then be used again.',
      button: 'Undo',
      submit: () => send(UNDO, { input }),
    });
  }

  const shown = parties.filter((it) =>
    [it.name, it.code, ...it.guests.map(({ name }) => name ?? '')].some((text) =>
      plain(text).includes(plain(typed)),
    ),
  );
  const guests = parties.filter(({ status }) => status !== 'PENDING').flatMap((it) => it.guests);
  const [last, unsent] = [scans.at(-1), waiting.filter(({ wasLate }) => wasLate).length];
  return (
    <Stack maw={640}>
      <Page
        title={`${guests.filter(isIn).length} of ${guests.length} checked in`}
        about={`${departure.trip.name}, ${shortDay(departure.localStartsAt)}, ${time(departure.localStartsAt)}`}
        back={['Manifest', `/departures/${departureId}`]}
      >
        <form
          onSubmit={(event) => {
            event.preventDefault();
            if (typed.trim()) scan(typed.trim());
            setTyped('');
          }}
        >
          <Group gap="xs" wrap="nowrap">
            <TextInput
              flex={1}
              size="md"
              aria-label="Name or code"
              placeholder="Name or code"
              autoComplete="off"
              autoFocus={matchMedia('(pointer: fine)').matches}
              value={typed}
              onChange={(it) => setTyped(it.target.value)}
            />
            <Button
              size="md"
              variant={isFilming ? 'default' : 'filled'}
              onClick={() => setFilming(!isFilming)}
            >
              {isFilming ? 'Stop' : 'Scan'}
            </Button>
          </Group>
        </form>
        {isFilming && (
          <Awaited>
            <Camera onCode={scan} />
          </Awaited>
        )}
        {unsent > 0 && (
          <Alert color="gray" role="status">
            No connection. {count(unsent, 'check-in waits', 'check-ins wait')} on this device.
          </Alert>
        )}
        {scans.filter(isConflict).map(({ scanId, label, answer }) => (
          <Alert
            key={scanId}
            color="red"
            title={`Conflict: ${label}`}
            withCloseButton
            closeButtonLabel="Dismiss"
            onClose={() => dismiss(scanId)}
          >
            Scanned with no connection, and then refused.{' '}
            {answer?.outcome === 'ADMITTED'
              ? 'Some of the party were in already.'
              : answer?.message}
          </Alert>
        ))}
        {shown.length === 0 && (
          <Empty title={typed ? 'No name fits' : 'Nobody has booked'}>
            {typed && 'If it is a code, press Enter.'}
          </Empty>
        )}
        {shown.map((party) => (
          <PartyCard key={party.orderId} {...{ party, isIn, admit, undo }} />
        ))}
        {/* Below the list, so that no name moves away from under a finger. */}
        {last && !isConflict(last) && (
          <div className="outcome">
            <Outcome of={last} />
          </div>
        )}
      </Page>
    </Stack>
  );
}
