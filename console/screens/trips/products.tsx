// What a trip sells.
import type { ReactNode } from 'react';
import { send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { workspace } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import type { Field } from '../../kit/field.tsx';
import { Card, To } from '../../kit/page.tsx';
import { Table } from '../../kit/table.tsx';
import { named } from '../choices.ts';
import type { Library, Trip } from './trip-data.ts';

const CREATE = graphql(`
  mutation CreateProduct($tripId: ID!, $input: TripProductInput!) { createTripProduct(tripId: $tripId, input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdateProduct($id: ID!, $input: TripProductChanges!) { updateTripProduct(id: $id, input: $input) { id } }
`);
const ARCHIVE = graphql(`mutation ArchiveProduct($id: ID!) { archiveTripProduct(id: $id) { id } }`);

type Values = Pick<
  Input<'TripProductInput'>,
  'name' | 'taxRateId' | 'poolId' | 'capacity' | 'maxQuantity'
>;
type Product = Trip['products'][number];

export function Products({ of: trip, library }: { of: Trip; library: Library }): ReactNode {
  const fields: Field<Values>[] = [
    { name: 'name', label: 'Name', required: true },
    { name: 'taxRateId', label: 'Tax', isHalf: true, options: named(library.taxRates) },
    { name: 'poolId', label: 'Shares the places of', isHalf: true, options: named(library.pools) },
    { name: 'capacity', label: 'Most on a departure', kind: 'number', isHalf: true },
    {
      name: 'maxQuantity',
      label: 'Most pieces in an order',
      kind: 'number',
      isHalf: true,
      help: 'Only for an extra that is sold by the piece.',
    },
  ];
  const add = (): void =>
    ask<Values & { price: string }>({
      title: 'Add a product',
      fields: [
        ...fields,
        { name: 'price', label: `Price (${workspace().currency})`, kind: 'amount', required: true },
      ],
      button: 'Add',
      submit: ({ price, ...rest }) =>
        send(CREATE, { tripId: trip.id, input: { ...rest, rates: [{ price }] } }),
    });
  const edit = (it: Product): void =>
    ask<Values>({
      title: `Edit ${it.name}`,
      fields,
      initial: { ...it, taxRateId: it.taxRate?.id, poolId: it.pool?.id },
      button: 'Save',
      submit: (_, { changed }) => send(UPDATE, { id: it.id, input: changed }),
    });
  const archive = ({ id, name }: Product): void =>
    ask({
      title: `Stop selling ${name}`,
      says: 'Orders that have it keep it.',
      button: 'Stop selling',
      isDanger: true,
      submit: () => send(ARCHIVE, { id }),
    });
  return (
    <Card title="Products" actions={[{ label: 'Add a product', run: add }]}>
      <Table
        rows={trip.products}
        empty={['Nothing is sold yet']}
        columns={[
          { title: 'Product', cell: (it) => it.name },
          { title: 'Tax', isMinor: true, cell: (it) => it.taxRate?.name },
          {
            title: 'Prices and terms',
            cell: ({ variants }) =>
              variants.map(({ id, name }) => (
                <div key={id}>
                  <To href={`/trips/${trip.id}/variants/${id}`}>
                    {variants.length > 1 ? name : 'Prices and terms'}
                  </To>
                </div>
              )),
          },
        ]}
        menu={{
          nameOf: (it) => it.name,
          actionsOf: (it) => [
            { label: 'Edit', run: () => edit(it) },
            { label: 'Stop selling', isDanger: true, run: () => archive(it) },
          ],
        }}
      />
    </Card>
  );
}
