import {
  departureTime,
  rescheduleDeparture,
} from '../../../domain/changes/reschedule-departure.ts';
import {
  cancelDeparture,
  type DepartureOutcome,
  departureCancellation,
  departureMove,
  moveDeparture,
  type OrderOutcome,
} from '../../../domain/changes/whole-departure.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

const OfOrder = builder.objectRef<OrderOutcome>('OrderOutcome').implement({
  description: 'What became of one order when its departure was cancelled or moved.',
  fields: (t) => ({
    order: t.expose('order', { type: Order, description: 'As it stands now.' }),
    ...columns(t, {
      refunded: ['Money!', 'What has just gone back.'],
      refundPending: ['Money!', 'What a provider has yet to confirm.'],
      refundDue: ['Money!', 'Left for staff: it was paid by hand, or a provider refused it.'],
    }),
  }),
});

const OfDeparture = builder.objectRef<DepartureOutcome>('DepartureOutcome').implement({
  description: 'What came of cancelling or moving a departure.',
  fields: (t) => ({
    orders: t.expose('orders', { type: [OfOrder], description: 'Those changed, oldest first.' }),
    ...columns(t, { waitingListClosed: ['Int!', 'How many parties were waiting for it.'] }),
  }),
});

mutationsOf(OfDeparture, 'cancelOrder').withBoth(
  'cancelDeparture',
  'Closes it, and cancels every order, with a refund or a choice. It also takes `refund` and `manageCatalog`.',
  'departure',
  departureCancellation,
  cancelDeparture,
);

mutationsOf(OfDeparture, 'manageOrders')
  .withBoth(
    'moveDeparture',
    'Closes it, and moves every order to another, or none. It also takes `manageCatalog`.',
    'departure',
    departureMove,
    moveDeparture,
  )
  .withBoth(
    'rescheduleDeparture',
    'Changes its time, and that of every order on it, or nothing. It also takes `manageCatalog`.',
    'departure',
    departureTime,
    rescheduleDeparture,
  );
