// How many pieces a line has after a change. They keep the rates at which it was booked.

import { z } from 'zod';
import type { Booking } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id } from '../../platform/input.ts';
import type { ProductView, TripView } from '../catalog/trip-view.ts';
import { isByPiece } from '../catalog/trip-view.ts';
import { withTotals } from '../checkout/plan-totals.ts';
import { pieceCount } from '../pricing/selection.ts';
import type { Step } from './change-order.ts';
import { demandTrip } from './change-order.ts';
import { withTravellers } from './party-steps.ts';

export const quantityChange = z
  .object({
    bookingId: id.describe('A line of the order that has a quantity.'),
    quantity: pieceCount.describe('How many it is to have. For none, remove the line.'),
  })
  .meta({ title: 'QuantityChangeInput' });

export function changingQuantity(
  { bookingId, quantity }: z.output<typeof quantityChange>,
  at: string,
): Step {
  return (_, plan) => {
    demandTrip(plan, 'orderId');
    const booking = plan.bookings.find((it) => it.id === bookingId);
    if (!booking) throw notFound(`${at}bookingId`, 'booking on this order');
    const { productName, participantIds, quantity: from } = booking;
    if ((from ?? 1) === quantity) return { plan, events: [] };
    if (!from) throw invalid(`${at}bookingId`, `"${productName}" was not booked by the piece.`);

    const changed = withTravellers(plan, { ...booking, quantity }, participantIds, `${at}quantity`);
    const bookings = plan.bookings.map((it) => (it === booking ? changed : it));
    return {
      plan: withTotals({ ...plan, bookings }),
      events: [
        ['ORDER_UPDATED', { change: 'booking.changed', bookingId, productName, from, quantity }],
      ],
    };
  };
}

/** Of a line that becomes this product on this trip. Pieces cannot turn into travellers. */
export function quantityOnMove(
  booking: Booking,
  trip: TripView,
  product: ProductView,
  at: string,
): number | null {
  if (isByPiece(trip, product)) return booking.places || 1;
  if (!booking.quantity || product.id === booking.productId) return null;
  throw invalid(
    `${at}products`,
    `must give "${booking.productName}" a product with a maxQuantity.`,
  );
}
