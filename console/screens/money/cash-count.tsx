import type { ReactNode } from 'react';
import { usePart } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { localOf, longDay, money, time } from '../../kit/format.ts';
import { Card, Page, To } from '../../kit/page.tsx';
import { Loaded } from '../../kit/states.tsx';
import { PagedTable, Table } from '../../kit/table.tsx';
import { useDay } from '../day/day-picker.tsx';
import { SUM } from '../orders/order-data.ts';

const TAKINGS = graphql(
  `query Takings($filter: PaymentFilter) {
    takings(filter: $filter) {
      byMethodAndStaff { method actor { name } payments received { ...Sum } refunded { ...Sum } balance { ...Sum } }
      totals { balance { ...Sum } }
    }
  }`,
  [SUM],
);
const PAYMENTS = graphql(
  `query Payments($filter: PaymentFilter, $after: String) {
    page: payments(filter: $filter, after: $after) {
      nodes { id orderId method paidAt amount { ...Sum } actor { name } order { code } }
      pageInfo { hasNextPage endCursor }
    }
  }`,
  [SUM],
);

export function CashCount(): ReactNode {
  const [day, picker] = useDay(1);
  const filter = { from: day, to: day };
  const part = usePart(TAKINGS, { filter });
  const total = part.data?.takings.totals.map((it) => money(it.balance)).join(' and ');
  return (
    <Page title="Cash count" about={longDay(day)}>
      {picker}
      <Card title={total ? `Taken: ${total}` : 'Taken'}>
        <Loaded part={part}>
          {({ takings }) => (
            <Table
              rows={takings.byMethodAndStaff}
              empty={['No money moved on this day']}
              columns={[
                { title: 'Paid by', cell: (it) => it.method },
                { title: 'Taken by', cell: (it) => it.actor?.name ?? 'Online' },
                { title: 'Payments', isNumber: true, isMinor: true, cell: (it) => it.payments },
                { title: 'In', isNumber: true, isMinor: true, cell: (it) => money(it.received) },
                {
                  title: 'Refunded',
                  isNumber: true,
                  isMinor: true,
                  cell: (it) => money(it.refunded),
                },
                { title: 'Net', isNumber: true, cell: (it) => <b>{money(it.balance)}</b> },
              ]}
            />
          )}
        </Loaded>
      </Card>
      <Card title="Payments">
        <PagedTable
          query={PAYMENTS}
          variables={{ filter }}
          empty={['None']}
          columns={[
            { title: 'Time', cell: (it) => time(localOf(it.paidAt)) },
            {
              title: 'Order',
              cell: (it) => <To href={`/orders/${it.orderId}`}>{it.order?.code}</To>,
            },
            { title: 'Paid by', cell: (it) => it.method },
            { title: 'Taken by', isMinor: true, cell: (it) => it.actor?.name },
            { title: 'Amount', isNumber: true, cell: (it) => money(it.amount) },
          ]}
        />
      </Card>
    </Page>
  );
}
