import type { Order, Partner } from '../../platform/database/client.ts';
import { hasCode, notFound } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { requireTrip } from '../catalog/trip-view.ts';
import { sellDraft } from '../checkout/check-out-draft.ts';
import type { Context } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { withOrder } from '../orders/locks.ts';
import { resaleOf } from '../orders/resale.ts';
import { setStatus } from '../orders/status.ts';
import { TICKETS_TASK } from '../tickets/issue-tickets.ts';
import { partnerReference } from './bookings.ts';
import { maySell } from './catalog.ts';
import { requireBooking } from './find-bookings.ts';
import { actingPartner } from './partners.ts';

const FAILURES = [
  'SOLD_OUT',
  'SEAT_TAKEN',
  'BOOKING_CLOSED',
  'PARTY_NOT_ALLOWED',
  'PRICE_CHANGED',
  'BELOW_MINIMUM_PRICE',
  'NOT_FOUND',
  'INVALID_INPUT',
] as const;

async function checkOutOnAccount(tx: Context, partner: Partner, draft: Order): Promise<Order> {
  if (!maySell(partner, await requireTrip(tx, draft.tripId ?? '')))
    throw notFound('variantId', 'variant');
  return sellDraft(tx, draft, { status: 'CONFIRMED', quotedTotal: draft.total });
}

/** Checks price and places again. It gives PENDING or FAILED, and a repeat changes nothing. */
export async function captureBooking(
  ctx: Context,
  bookingId: string,
  partnerReferenceId?: string | null,
): Promise<Order> {
  const customerReference = parse(partnerReference, partnerReferenceId, 'partnerReferenceId');
  const { id: orderId } = await requireBooking(ctx, bookingId);
  return withOrder(ctx, orderId, async (tx, draft) => {
    if (draft.status !== 'DRAFT') return draft;
    const partner = await actingPartner(tx);
    if (customerReference)
      await tx.db.order.update({ where: { id: orderId }, data: { customerReference } });
    try {
      const order = await separately(tx, () => checkOutOnAccount(tx, partner, draft));
      await addJobs(tx.db, [{ task: TICKETS_TASK, payload: {} }]);
      return order;
    } catch (error) {
      if (!hasCode(error, ...FAILURES)) throw error;
      const resale = { ...resaleOf(draft), failure: { code: error.code, message: error.message } };
      return setStatus(tx, draft, 'CANCELLED', {
        columns: { resale, cancelReason: error.message },
        eventData: { failure: error.code },
      });
    }
  });
}
