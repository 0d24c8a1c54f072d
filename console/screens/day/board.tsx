// A week of departures, by trip or by the guides and vehicles that they use.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePart } from '../../api/data.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { useLive } from '../../api/live.ts';
import { addDays, inWords, shortDay, time, today } from '../../kit/format.ts';
import { Card, Page, Small } from '../../kit/page.tsx';
import { Empty, Loaded } from '../../kit/states.tsx';
import { useDay } from './day-picker.tsx';
import { DEPARTURE, type Departure, flagsOf, loadOf, travellersOn } from './departure-parts.tsx';

const WEEK = graphql(
  `query Week($from: Date!, $to: Date!) {
    departures(filter: { from: $from, to: $to }, first: 3000) { nodes { ...Departure resources { id } } }
    resources { id name kind weekdaysOff daysOff { from to } }
  }`,
  [DEPARTURE],
);

type Week = ResultOf<typeof WEEK>;

interface Line {
  id: string;
  name: string;
  detail?: string;
  departures: Departure[];
  isOff?(day: string): boolean;
}

function Slot({ of, withTrip }: { of: Departure; withTrip: boolean }): ReactNode {
  const [tone, flag] = flagsOf(of)[0] ?? [travellersOn(of) > 0 ? 'good' : 'plain'];
  return (
    <Link href={`/departures/${of.id}`} className={`slot ${tone}`}>
      <span className="whole">{time(of.localStartsAt)}</span> <b>{loadOf(of)}</b>
      {withTrip && <span style={{ width: '100%' }}>{of.trip.name}</span>}
      {flag && <span style={{ width: '100%' }}>{flag}</span>}
    </Link>
  );
}

function Grid(props: {
  title: string;
  by: string;
  empty: string;
  linesOf(week: Week): Line[];
}): ReactNode {
  const [from, picker] = useDay(7);
  const days = Array.from({ length: 7 }, (_, at) => addDays(from, at));
  const part = usePart(WEEK, { from, to: addDays(from, 6) });
  useLive(from, addDays(from, 6));
  const classOf = (day: string): string | undefined => (day === today() ? 'today' : undefined);
  const table = (lines: Line[]): ReactNode => (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways, also by keyboard.
    <div style={{ overflowX: 'auto' }} tabIndex={0}>
      <table className="board">
        <thead>
          <tr>
            <th scope="col">{props.by}</th>
            {days.map((day) => (
              <th key={day} scope="col" className={classOf(day)}>
                {shortDay(day)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ id, name, detail, departures, isOff }) => (
            <tr key={id}>
              <th scope="row">
                {name}
                <Small>{detail}</Small>
              </th>
              {days.map((day) => (
                <td key={day} className={classOf(day)}>
                  {isOff?.(day) && <Small>Off</Small>}
                  {departures
                    .filter((it) => it.localStartsAt.startsWith(day))
                    .map((it) => (
                      <Slot key={it.id} of={it} withTrip={it.trip.id !== id} />
                    ))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
  return (
    <Page title={props.title}>
      {picker}
      <Card>
        <Loaded part={part}>
          {(week) =>
            props.linesOf(week).length > 0 ? (
              table(props.linesOf(week))
            ) : (
              <Empty title={props.empty} />
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}

function byTrip({ departures: { nodes } }: Week): Line[] {
  const trips = [...new Map(nodes.map(({ trip }) => [trip.id, trip])).values()];
  return trips
    .sort((a, b) => a.name.localeCompare(b.name))
    .map((trip) => ({ ...trip, departures: nodes.filter((it) => it.trip.id === trip.id) }));
}

const weekdayOf = (day: string): string =>
  new Date(day).toLocaleString('en', { weekday: 'long', timeZone: 'UTC' }).toUpperCase();

function byResource({ departures: { nodes }, resources }: Week): Line[] {
  const lacking = nodes.filter((it) => it.lacksResources);
  return [
    ...(lacking.length > 0 ? [{ id: '', name: 'Not covered', departures: lacking }] : []),
    ...resources
      .toSorted((a, b) => a.kind.localeCompare(b.kind) || a.name.localeCompare(b.name))
      .map(({ id, name, kind, weekdaysOff, daysOff }) => ({
        id,
        name,
        detail: inWords(kind),
        departures: nodes.filter((it) => it.resources?.some((used) => used.id === id)),
        isOff: (day: string) =>
          weekdaysOff.some((it) => it === weekdayOf(day)) ||
          daysOff.some(({ from, to }) => from <= day && day <= to),
      })),
  ];
}

export const Board = (): ReactNode => (
  <Grid title="Board" by="Trip" empty="Nothing leaves in this week" linesOf={byTrip} />
);

export const Roster = (): ReactNode => (
  <Grid
    title="Roster"
    by="Guide or vehicle"
    empty="There are no guides or vehicles yet"
    linesOf={byResource}
  />
);
