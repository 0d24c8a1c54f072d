import type { ReactNode } from 'react';
import { send } from '../../api/data.ts';
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import { useFilters } from '../../kit/filters.tsx';
import { addDays, instantOf, money, nameOf, today } from '../../kit/format.ts';
import { Card, Out, Page, Small, To } from '../../kit/page.tsx';
import { Status, statusOptions } from '../../kit/status.tsx';
import { PagedTable } from '../../kit/table.tsx';

const QUOTATIONS = graphql(`
  query Quotations($status: QuotationStatus, $after: String) {
    page: quotations(status: $status, after: $after) {
      nodes { id code status title request note orderId publicUrl price { amount currency } contact { firstName lastName } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const PROPOSE = graphql(
  `mutation Propose($id: ID!, $input: ProposalInput!) { proposeQuotation(id: $id, input: $input) { id } }`,
);
const DECLINE = graphql(
  `mutation DeclineQuotation($id: ID!, $reason: String) { rejectQuotation(id: $id, reason: $reason) { id } }`,
);

type Quotation = ResultOf<typeof QUOTATIONS>['page']['nodes'][number];

function propose({ id, title, note, price, request }: Quotation): void {
  ask<Input<'ProposalInput'>>({
    title: 'Name a price',
    says: <span className="typed">{request}</span>,
    fields: [
      { name: 'title', label: 'What is offered', required: true },
      { name: 'price', label: 'Price, with tax', kind: 'amount', required: true, isHalf: true },
      { name: 'expiresAt', label: 'Valid until', kind: 'dayAndTime', required: true, isHalf: true },
      { name: 'note', label: 'Note to the guest', kind: 'long' },
    ],
    initial: { title, note, price: price?.amount, expiresAt: `${addDays(today(), 7)}T23:59` },
    button: 'Send the quotation',
    done: 'The quotation is on its way.',
    submit: (values) =>
      send(PROPOSE, { id, input: { ...values, expiresAt: instantOf(values.expiresAt) } }),
  });
}

function decline({ id, code }: Quotation): void {
  ask<{ reason: string | null }>({
    title: `Decline ${code}`,
    says: 'The guest is told. This cannot be undone.',
    fields: [{ name: 'reason', label: 'Reason', kind: 'long' }],
    button: 'Decline',
    isDanger: true,
    submit: ({ reason }) => send(DECLINE, { id, reason }),
  });
}

export function Quotations(): ReactNode {
  const [{ status }, filters] = useFilters([
    {
      name: 'status',
      label: 'Status',
      options: statusOptions('REQUESTED', 'PROCESSING', 'PROPOSED', 'FULFILLED', 'REJECTED'),
    },
  ]);
  const isOpen = (it: Quotation): boolean => it.status !== 'FULFILLED' && it.status !== 'REJECTED';
  return (
    <Page title="Quotations">
      {filters}
      <Card>
        <PagedTable
          query={QUOTATIONS}
          variables={{ status: status as Input<'QuotationStatus'> | undefined }}
          empty={['No quotations', 'Requests for a price appear here.']}
          columns={[
            {
              title: 'From',
              cell: (it) => (
                <>
                  {nameOf(it.contact)}
                  <Small>
                    <Out href={it.publicUrl}>{it.code}</Out>
                  </Small>
                </>
              ),
            },
            {
              title: 'Asks for',
              isMinor: true,
              cell: (it) => (
                <>
                  {it.title}
                  <Small>{it.request?.slice(0, 200)}</Small>
                </>
              ),
            },
            {
              title: 'Status',
              cell: (it) => (
                <>
                  <Status of={it.status} />{' '}
                  {it.orderId && <To href={`/orders/${it.orderId}`}>Order</To>}
                </>
              ),
            },
            { title: 'Price', isNumber: true, cell: (it) => it.price && money(it.price) },
          ]}
          menu={{
            nameOf: (it) => it.code,
            actionsOf: (it) => [
              { label: 'Name a price', when: isOpen(it), run: () => propose(it) },
              { label: 'Decline', when: isOpen(it), isDanger: true, run: () => decline(it) },
            ],
          }}
        />
      </Card>
    </Page>
  );
}
