import type { ReactNode } from 'react';
import { usePart } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { useLive } from '../../api/live.ts';
import { may } from '../../api/session.ts';
import { longDay, money, shortDay, time, today } from '../../kit/format.ts';
import { Card, Columns, Figures, Page, Small, To } from '../../kit/page.tsx';
import { Loaded } from '../../kit/states.tsx';
import { Table } from '../../kit/table.tsx';
import { Attention } from './attention.tsx';
import { useDay } from './day-picker.tsx';
import { DEPARTURE, Flags, Load } from './departure-parts.tsx';
import { FirstSteps } from './first-steps.tsx';

const DAY = graphql(
  `query Day($day: Date!) {
    departures(filter: { from: $day, to: $day, includeUnderWay: true }, first: 1000) {
      nodes { ...Departure owed { amount currency } resources { name } }
    }
  }`,
  [DEPARTURE],
);

export function Today(): ReactNode {
  const [day, picker] = useDay(1);
  const part = usePart(DAY, { day });
  useLive(day);
  const all = part.data?.departures.nodes.filter(({ calledOff }) => !calledOff) ?? [];
  const total = (key: 'booked' | 'checkedIn'): number =>
    all.reduce((sum, it) => sum + (it[key] ?? 0), 0);
  return (
    <Page
      title={day === today() ? 'Today' : shortDay(day)}
      about={longDay(day)}
      actions={[
        { label: 'New booking', to: '/orders/new', needs: 'manageOrders', isPrimary: true },
      ]}
    >
      <Columns aside={<Attention />}>
        <FirstSteps />
        {picker}
        <Figures
          of={[
            ['Departures', all.length],
            ['Guests', total('booked')],
            ['Checked in', total('checkedIn')],
          ]}
        />
        <Card title="Departures">
          <Loaded part={part}>
            {({ departures }) => (
              <Table
                rows={departures.nodes}
                empty={['Nothing leaves on this day', 'The board shows the whole week.']}
                columns={[
                  {
                    title: 'Time',
                    cell: ({ localStartsAt: at }) => (
                      <span className="whole">{at.startsWith(day) ? time(at) : shortDay(at)}</span>
                    ),
                  },
                  {
                    title: 'Trip',
                    cell: (it) => (
                      <>
                        <To href={`/departures/${it.id}`}>{it.trip.name}</To> <Flags of={it} />
                        <Small>{it.resources?.map(({ name }) => name).join(', ')}</Small>
                      </>
                    ),
                  },
                  { title: 'Booked', isNumber: true, cell: (it) => <Load of={it} /> },
                  {
                    title: 'To collect',
                    isNumber: true,
                    isMinor: true,
                    cell: (it) => it.owed?.map(money).join(', '),
                  },
                  {
                    title: 'Check-in',
                    isNumber: true,
                    cell: ({ id, checkedIn, booked }) =>
                      Boolean(booked) && (
                        <To href={`/departures/${id}${may('checkIn') ? '/check-in' : ''}`}>
                          {checkedIn} of {booked} in
                        </To>
                      ),
                  },
                ]}
              />
            )}
          </Loaded>
        </Card>
      </Columns>
    </Page>
  );
}
