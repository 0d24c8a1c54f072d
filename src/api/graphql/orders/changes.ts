import {
  addBooking,
  addBookingInput,
  addParticipant,
  addParticipantInput,
  changeOrderAsAsked,
  orderChange,
  removeBooking,
  removeParticipant,
} from '../../../domain/changes/staff-changes.ts';
import { orderChanges, updateOrder } from '../../../domain/orders/update-order.ts';
import {
  participantChanges,
  updateParticipant,
} from '../../../domain/orders/update-participant.ts';
import { idArg, notifyArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

mutationsOf(Order, 'manageOrders')
  .withInput(
    'changeOrder',
    'Makes any mix of changes, all or none, within the rules. `previewOrderChange` takes the same.',
    orderChange,
    changeOrderAsAsked,
  )
  .withBoth('updateOrder', "Changes an order's details.", 'order', orderChanges, updateOrder)
  .withInput(
    'addBooking',
    'Adds a line to an order, and takes its places.',
    addBookingInput,
    addBooking,
  )
  .withInput(
    'addParticipant',
    'Adds a traveller, at the rates at which the order was booked.',
    addParticipantInput,
    addParticipant,
  )
  .withBoth(
    'updateParticipant',
    "Changes a traveller's details.",
    'participant',
    participantChanges,
    updateParticipant,
  );

const REMOVALS = [
  [
    'removeBooking',
    'booking',
    'Removes a line, with those who were on no other, and frees its places.',
    removeBooking,
  ],
  [
    'removeParticipant',
    'participant',
    'Removes a traveller, and reprices their bookings.',
    removeParticipant,
  ],
] as const;

for (const [name, noun, description, remove] of REMOVALS) {
  builder.mutationField(name, (t) =>
    t.field({
      type: Order,
      description,
      permission: 'manageOrders',
      args: {
        id: idArg(t, `The ${noun}.`),
        fee: t.arg({ type: 'Decimal', description: 'What the operator keeps of the price.' }),
        notify: notifyArg(t),
      },
      resolve: (_, args, ctx) => remove(ctx, args),
    }),
  );
}
