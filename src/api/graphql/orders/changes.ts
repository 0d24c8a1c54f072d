import { addBooking, newBooking, removeBooking } from '../../../domain/orders/change-bookings.ts';
import {
  addParticipant,
  newParticipant,
  participantChanges,
  removeParticipant,
  updateParticipant,
} from '../../../domain/orders/change-participants.ts';
import { orderChanges, updateOrder } from '../../../domain/orders/update-order.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

mutationsOf(Order, 'manageOrders')
  .withBoth('updateOrder', "Changes an order's details.", 'order', orderChanges, updateOrder)
  .withInput('addBooking', 'Adds a line to an order, and takes its places.', newBooking, addBooking)
  .withId(
    'removeBooking',
    'Removes a line, with those who were on no other, and frees its places.',
    'booking',
    removeBooking,
  )
  .withInput(
    'addParticipant',
    'Adds a traveller, at the rates at which the order was booked.',
    newParticipant,
    addParticipant,
  )
  .withId(
    'removeParticipant',
    'Removes a traveller, and reprices their bookings.',
    'participant',
    removeParticipant,
  )
  .withBoth(
    'updateParticipant',
    "Changes a traveller's details.",
    'participant',
    participantChanges,
    updateParticipant,
  );
