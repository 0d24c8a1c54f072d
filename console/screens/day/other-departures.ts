import { read } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import type { Option } from '../../kit/field.tsx';
import { shortDay, time, today } from '../../kit/format.ts';

const OTHERS = graphql(`
  query OtherDepartures($tripId: ID!, $from: Date!) {
    departures(filter: { tripIds: [$tripId], from: $from, calledOff: false }, first: 1000) {
      nodes { id localStartsAt remaining closed }
    }
  }
`);

/** The trip's coming departures, to choose from. */
export async function otherDepartures(tripId: string, exceptId: string | null): Promise<Option[]> {
  const { departures } = await read(OTHERS, { tripId, from: today() });
  return departures.nodes
    .filter(({ id }) => id !== exceptId)
    .map(({ id, localStartsAt: at, remaining, closed }) => {
      const room = closed ? 'closed' : remaining !== null && `${remaining} free`;
      return [id, `${shortDay(at)} ${at.slice(0, 4)}, ${time(at)}${room ? ` (${room})` : ''}`];
    });
}
