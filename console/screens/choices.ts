// Lists that several forms choose from.
import { useSuspenseQuery } from '@tanstack/react-query';
import { read } from '../api/data.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { workspace } from '../api/session.ts';
import type { Field, Option } from '../kit/field.tsx';
import { inWords, languageName } from '../kit/format.ts';

const TRIP_NAMES = graphql(`
  query TripNames($after: String) {
    trips(filter: { includeUnlisted: true }, sort: { by: NAME }, first: 100, after: $after) {
      nodes { id name archivedAt }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

type Trip = ResultOf<typeof TRIP_NAMES>['trips']['nodes'][number];

async function tripsAfter(after: string | null): Promise<Trip[]> {
  const { nodes, pageInfo } = (await read(TRIP_NAMES, { after })).trips;
  return pageInfo.hasNextPage ? [...nodes, ...(await tripsAfter(pageInfo.endCursor))] : nodes;
}

/** All of them, by name. */
export const useTrips = (): Trip[] =>
  useSuspenseQuery({ queryKey: ['trips'], queryFn: () => tripsAfter(null) }).data;

export const named = (all: readonly { id: string; name: string }[] = []): Option[] =>
  all.map(({ id, name }) => [id, name]);

export const LANGUAGES: Option[] = ['en', 'is', 'de', 'fr', 'es'].map((it) => [
  it,
  languageName(it),
]);

export const METHODS: Option[] = ['Cash', 'Card terminal', 'Bank transfer'].map((it) => [it, it]);

export const NOTIFY: Field<{ notify?: boolean | null }> = {
  name: 'notify',
  label: 'Tell the guest',
  kind: 'toggle',
};

export const WEEKDAYS: Option[] = 'MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY'
  .split(' ')
  .map((it) => [it, inWords(it)]);

/** The browser's list may know a stored zone only by another name. */
export function timeZones(own = workspace().timeZone): Option[] {
  const all = new Set([own, ...Intl.supportedValuesOf('timeZone')]);
  return [...all].sort().map((it) => [it, it.replaceAll('_', ' ')]);
}
