import type { ReactNode } from 'react';
import { graphql, type VariablesOf } from '../../api/graphql.ts';
import { day, localOf, moment, money, nameOf } from '../../kit/format.ts';
import { Small, To } from '../../kit/page.tsx';
import { Status } from '../../kit/status.tsx';
import { PagedTable, type TableProps } from '../../kit/table.tsx';

const ORDERS = graphql(`
  query Orders($filter: OrderFilter, $sort: OrderSort, $after: String) {
    page: orders(filter: $filter, sort: $sort, first: 30, after: $after) {
      nodes {
        id code status paymentStatus tripName startsAt timeZone createdAt
        contact { firstName lastName } total { amount currency } participants { id } bookings { productName }
      }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export function OrderTable({
  empty,
  isBrief,
  ...variables
}: VariablesOf<typeof ORDERS> &
  Pick<TableProps<never>, 'empty'> & { isBrief?: boolean }): ReactNode {
  return (
    <PagedTable
      query={ORDERS}
      variables={variables}
      empty={empty}
      columns={[
        {
          title: 'Booked by',
          cell: (it) => (
            <>
              <To href={`/orders/${it.id}`}>{nameOf(it.contact)}</To>
              <Small>{it.code}</Small>
            </>
          ),
        },
        {
          title: 'Trip',
          cell: (it) => (
            <>
              {it.tripName ?? it.bookings[0]?.productName}
              <Small>{it.startsAt && moment(it.startsAt, it.timeZone)}</Small>
            </>
          ),
        },
        {
          title: 'Guests',
          when: !isBrief,
          isNumber: true,
          isMinor: true,
          cell: (it) => it.participants.length || '',
        },
        { title: 'Status', cell: (it) => <Status of={it.status} /> },
        { title: 'Payment', isMinor: true, cell: (it) => <Status of={it.paymentStatus} /> },
        { title: 'Total', isNumber: true, isMinor: true, cell: (it) => money(it.total) },
        {
          title: 'Booked',
          when: !isBrief,
          isNumber: true,
          isMinor: true,
          cell: (it) => day(localOf(it.createdAt)),
        },
      ]}
    />
  );
}
