// A partner's cancellation, reschedule or change of pick-up. A refusal is an answer, and changes nothing.

import type { Order } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { id as anyId, parse } from '../../platform/input.ts';
import { cancelByPolicy } from '../changes/cancel.ts';
import { choosePickup } from '../changes/choose-pickup.ts';
import { rescheduleByPolicy } from '../changes/move-order.ts';
import { breaksRule } from '../checkout/rules/table.ts';
import type { Context } from '../context/context.ts';
import { renamed } from './field-names.ts';
import { requireBooking } from './find-bookings.ts';

export type Outcome = { success: boolean; code?: string; message: string; booking: Order };

async function outcomeOf(
  ctx: Context,
  bookingId: string,
  done: string,
  change: (orderId: string) => Promise<unknown>,
): Promise<Outcome> {
  const { id } = await requireBooking(ctx, bookingId);
  const answer = await change(id).then(
    () => ({ success: true, message: done }),
    (error) => {
      if (!(hasCode(error, 'NOT_ALLOWED_BY_POLICY', 'SOLD_OUT', 'SEAT_TAKEN') || breaksRule(error)))
        throw error;
      return { success: false, code: error.code, message: error.message };
    },
  );
  return { ...answer, booking: await requireBooking(ctx, id) };
}

export function cancelBooking(
  ctx: Context,
  bookingId: string,
  reason?: string | null,
): Promise<Outcome> {
  return outcomeOf(ctx, bookingId, 'The booking is cancelled.', (id) =>
    cancelByPolicy(ctx, id, { reason }),
  );
}

export function rescheduleBooking(
  ctx: Context,
  bookingId: string,
  inventoryId: string,
): Promise<Outcome> {
  return outcomeOf(ctx, bookingId, 'The booking is moved.', (id) =>
    rescheduleByPolicy(ctx, id, inventoryId).catch(renamed),
  );
}

export function setBookingPickup(
  ctx: Context,
  bookingId: string,
  pickupPlaceId?: string | null,
): Promise<Outcome> {
  const placeId = parse(anyId.optional(), pickupPlaceId, 'pickupPlaceId');
  return outcomeOf(ctx, bookingId, 'The pick-up is saved.', (id) => choosePickup(ctx, id, placeId));
}
