import type { ReactNode } from 'react';
import { listOf, useFilters } from '../../kit/filters.tsx';
import { Card, Page } from '../../kit/page.tsx';
import { statusOptions } from '../../kit/status.tsx';
import { named, useTrips } from '../choices.ts';
import { OrderTable } from './order-table.tsx';

export function Orders(): ReactNode {
  const trips = useTrips();
  const [chosen, filters] = useFilters([
    { name: 'search', label: 'Name, phone or code' },
    { name: 'trip', label: 'Trip', options: named(trips) },
    {
      name: 'status',
      label: 'Status',
      options: statusOptions('CONFIRMED', 'PENDING', 'COMPLETED', 'CANCELLED', 'DRAFT'),
    },
    {
      name: 'payment',
      label: 'Payment',
      options: statusOptions(
        'UNPAID',
        'DEPOSIT_PAID',
        'PARTIALLY_PAID',
        'PAID',
        'REFUND_DUE',
        'REFUNDED',
      ),
    },
    { name: 'from', label: 'Leaves from', kind: 'day' },
    { name: 'to', label: 'Leaves until', kind: 'day' },
  ]);
  const { search, trip, status, payment, from, to } = chosen;
  return (
    <Page
      title="Orders"
      actions={[
        { label: 'New booking', to: '/orders/new', needs: 'manageOrders', isPrimary: true },
      ]}
    >
      {filters}
      <Card>
        <OrderTable
          filter={{
            search,
            tripId: trip,
            statuses: listOf(status),
            paymentStatuses: listOf(payment),
            startingFrom: from,
            startingTo: to,
          }}
          sort={from ? { by: 'STARTS_AT' } : null}
          empty={
            Object.keys(chosen).length > 0
              ? ['No order fits', 'Try fewer filters.']
              : ['No orders yet', 'They appear here as they are made.']
          }
        />
      </Card>
    </Page>
  );
}
