import type { Order, Partner } from '../../platform/database/client.ts';
import { hasCode, notFound, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { checkOutDraft } from '../orders/check-out-draft.ts';
import { withOrder } from '../orders/locks.ts';
import { moveOrder } from '../orders/status.ts';
import { demandRoom } from '../pricing/check-availability.ts';
import { TICKETS_TASK } from '../tickets/issue-tickets.ts';
import { partnerReference } from './bookings.ts';
import { maySell } from './catalog.ts';
import { requireBooking } from './find-bookings.ts';
import { actingPartner } from './partners.ts';
import { demandMinimum, resaleOf, retailOf } from './resale.ts';

const FAILURES = [
  'SOLD_OUT',
  'SEAT_TAKEN',
  'BOOKING_CLOSED',
  'PRICE_CHANGED',
  'BELOW_MINIMUM_PRICE',
  'NOT_FOUND',
  'INVALID_INPUT',
] as const;

async function checkOutOnAccount(tx: Context, partner: Partner, draft: Order): Promise<Order> {
  return checkOutDraft(tx, draft.id, true, async (basket, quote) => {
    if (!maySell(partner, basket.departure.trip)) throw notFound('variantId', 'variant');
    if (quote.total > draft.total)
      throw new WaypostError(
        'PRICE_CHANGED',
        `The net price is now ${toMajor(quote.total, quote.currency)}. Book again.`,
      );
    demandMinimum(
      BigInt(resaleOf(draft).sellingPrice ?? 0),
      retailOf(basket).minimum,
      quote.currency,
    );
    // A sandbox order holds nothing, so the database would never find it sold out.
    if (draft.sandbox) await demandRoom(tx, basket, quote);
  });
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
      return moveOrder(tx, draft, 'CANCELLED', {
        columns: { resale, cancelReason: error.message },
        eventData: { failure: error.code },
      });
    }
  });
}
