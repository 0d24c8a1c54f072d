import { Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import type { Field } from '../../kit/field.tsx';
import { count, day, inWords, shortDay } from '../../kit/format.ts';
import { ListCard } from '../../kit/list-card.tsx';
import { Small } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { WEEKDAYS } from '../choices.ts';
import type { Trip } from './trip-data.ts';

const SET = graphql(`
  mutation SetRules($tripId: ID!, $rules: [RecurrenceRuleInput!]!) {
    setRecurrenceRules(tripId: $tripId, rules: $rules) { id }
  }
`);

export type Rule = Input<'RecurrenceRuleInput'>;

export const RULE_FIELDS: Field<Rule>[] = [
  { name: 'times', label: 'Leaves at', kind: 'words', isHalf: true, help: 'Such as 09:00, 13:30.' },
  {
    name: 'capacity',
    label: 'Places on each',
    kind: 'number',
    isHalf: true,
    help: 'Left empty: no limit.',
  },
  {
    name: 'weekdays',
    label: 'Only on',
    kind: 'several',
    options: WEEKDAYS,
    help: 'None ticked: every day.',
  },
  { name: 'from', label: 'First day', kind: 'day', isHalf: true },
  { name: 'until', label: 'Last day', kind: 'day', isHalf: true },
  {
    name: 'except',
    label: 'Except on',
    kind: 'words',
    help: 'Such as 2027-06-17, or 12-24 for every year.',
  },
];

export function Schedule({ of: trip }: { of: Trip }): ReactNode {
  const days = [...new Set(trip.departures.map((it) => it.localStartsAt.slice(0, 10)))];
  const left = trip.leftOverDepartures.length;
  return (
    <ListCard<Rule>
      title="Schedule"
      noun="pattern"
      items={trip.rules}
      fields={RULE_FIELDS}
      removing="Its coming departures go off sale. Those that have bookings stay."
      save={(rules) => send(SET, { tripId: trip.id, rules })}
      empty={['No pattern']}
      columns={[
        {
          title: 'Leaves',
          cell: (it) => (
            <>
              {it.times.join(', ')}
              <Small>{it.weekdays?.map(inWords).join(', ') || 'Every day'}</Small>
            </>
          ),
        },
        {
          title: 'Season',
          cell: ({ from, until }) =>
            [from && `From ${day(from)}`, until && `until ${day(until)}`].filter(Boolean).join(' '),
        },
        { title: 'Places', isNumber: true, cell: (it) => it.capacity ?? 'No limit' },
      ]}
    >
      <Stack gap={6} p="md">
        <Small>
          {days.length > 0
            ? 'In the next four weeks it runs on:'
            : 'It does not run in the next four weeks.'}
        </Small>
        <Group gap={4}>
          {days.map((it) => (
            <Tag key={it}>{shortDay(it)}</Tag>
          ))}
        </Group>
        <Small>
          {left > 0 && `${count(left, 'booked departure')} outside these patterns will still run.`}
        </Small>
      </Stack>
    </ListCard>
  );
}
