import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { send } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { workspace } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import { useFilters } from '../../kit/filters.tsx';
import { dayAndTime, money } from '../../kit/format.ts';
import { Card, Page, To } from '../../kit/page.tsx';
import { Status, Tag } from '../../kit/status.tsx';
import { PagedTable } from '../../kit/table.tsx';
import { RULE_FIELDS, type Rule } from './schedule.tsx';

const TRIPS = graphql(`
  query Trips($search: String, $after: String) {
    page: trips(filter: { includeUnlisted: true, search: $search }, sort: { by: NAME }, after: $after) {
      nodes { id name visibility archivedAt lowestPrice { amount currency } nextDeparture { localStartsAt } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const CREATE = graphql(
  `mutation CreateTrip($input: TripInput!) { createTrip(input: $input) { id } }`,
);

interface NewTrip extends Rule {
  name: string;
  slug: string | null;
  adult: string;
  child: string | null;
}

const slugOf = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');

function addTrip(go: (to: string) => void): void {
  const { currency } = workspace();
  ask<NewTrip>({
    title: 'Add a trip',
    says: 'It goes on sale at once. The rest can be set up afterwards.',
    fields: [
      { name: 'name', label: 'Name', required: true, isHalf: true },
      {
        name: 'slug',
        label: 'Name in addresses',
        isHalf: true,
        help: 'Left empty: made from the name.',
      },
      {
        name: 'adult',
        label: `Price for an adult (${currency})`,
        kind: 'amount',
        required: true,
        isHalf: true,
      },
      {
        name: 'child',
        label: 'For a child',
        kind: 'amount',
        isHalf: true,
        help: 'Left empty: the same.',
      },
      ...RULE_FIELDS.filter(({ name }) => name !== 'except'),
    ],
    initial: { times: '09:00' },
    button: 'Add',
    async submit({ name, slug, adult, child, ...rule }) {
      const rates = [
        { paxType: 'ADULT', price: adult },
        { paxType: 'CHILD', price: child ?? adult },
      ];
      const input = {
        name,
        slug: slug ?? slugOf(name),
        rules: [rule],
        products: [{ name: 'Ticket', rates }],
      };
      go(`/trips/${(await send(CREATE, { input })).createTrip.id}`);
    },
  });
}

export function Trips(): ReactNode {
  const [, go] = useLocation();
  const [{ search }, filters] = useFilters([{ name: 'search', label: 'Name or code' }]);
  return (
    <Page
      title="Trips"
      actions={[{ label: 'Add a trip', isPrimary: true, run: () => addTrip(go) }]}
    >
      {filters}
      <Card>
        <PagedTable
          query={TRIPS}
          variables={{ search }}
          empty={
            search
              ? ['No trip fits']
              : ['No trips yet', 'Add the first with the button above, or import a file.']
          }
          columns={[
            { title: 'Name', cell: (it) => <To href={`/trips/${it.id}`}>{it.name}</To> },
            {
              title: 'Status',
              cell: (it) => (it.archivedAt ? <Tag>Archived</Tag> : <Status of={it.visibility} />),
            },
            {
              title: 'Next departure',
              isMinor: true,
              cell: ({ nextDeparture: next }) => (next ? dayAndTime(next.localStartsAt) : 'None'),
            },
            {
              title: 'From',
              isNumber: true,
              cell: (it) => it.lowestPrice && money(it.lowestPrice),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
