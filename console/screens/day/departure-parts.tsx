// A departure as lists and boards show it.
import { Group, Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { count } from '../../kit/format.ts';
import { Tag, type Tone } from '../../kit/status.tsx';

export const DEPARTURE = graphql(`
  fragment Departure on Departure {
    id localStartsAt startsAt capacity remaining booked held checkedIn waiting
    closed calledOff neededToRun lacksResources
    trip { id name }
  }
`);

export type Departure = ResultOf<typeof DEPARTURE>;

export const travellersOn = ({ booked, held }: Departure): number => (booked ?? 0) + (held ?? 0);

/** What staff should know of it, the gravest first. */
export function flagsOf(it: Departure): [Tone, string][] {
  if (it.calledOff) return [['bad', 'Called off']];
  const isAhead = new Date(it.startsAt) > new Date();
  const flags: [unknown, Tone, string][] = [
    [it.lacksResources, 'bad', 'Needs a guide or vehicle'],
    [
      isAhead && travellersOn(it) > 0 && it.neededToRun,
      'note',
      `${it.neededToRun} short of minimum`,
    ],
    [it.closed, 'plain', 'Closed'],
    [!it.closed && travellersOn(it) > 0 && it.remaining === 0, 'good', 'Full'],
    [it.waiting, 'note', `${it.waiting} waiting`],
  ];
  return flags.flatMap(([applies, tone, text]) => (applies ? [[tone, text]] : []));
}

export function Flags({ of }: { of: Departure }): ReactNode {
  return (
    <Group gap={4} component="span" display="inline-flex">
      {flagsOf(of).map(([tone, text]) => (
        <Tag key={text} tone={tone}>
          {text}
        </Tag>
      ))}
    </Group>
  );
}

/** Where a pool or a vehicle is its limit, that is what is sold and what is left. */
const placesOn = (it: Departure): number =>
  it.capacity ?? (it.remaining === null ? 0 : travellersOn(it) + it.remaining);

export const loadOf = (it: Departure): string =>
  placesOn(it) > 0 ? `${travellersOn(it)}/${placesOn(it)}` : String(travellersOn(it));

export function Load({ of }: { of: Departure }): ReactNode {
  const whole = placesOn(of);
  return (
    <Group gap="xs" wrap="nowrap" justify="flex-end">
      {whole > 0 && (
        <Progress
          className="minor"
          w={80}
          value={Math.min(100, (100 * travellersOn(of)) / whole)}
          aria-label={count(travellersOn(of), 'traveller')}
        />
      )}
      <span style={{ minWidth: '3.2rem' }}>{loadOf(of)}</span>
    </Group>
  );
}
