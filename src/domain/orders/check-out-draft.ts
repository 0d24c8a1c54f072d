import type { Booking, Order, Participant, Prisma } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import type { Basket, Quote } from '../pricing/price.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import { paxOf } from '../pricing/selection.ts';
import { quoteRequest } from './create-order.ts';
import { holdOrder } from './hold-order.ts';
import { withOrder } from './locks.ts';
import { opening } from './new-order.ts';
import { type OrderRequest, orderInput } from './order-input.ts';
import { bookingRow, quotedColumns } from './order-rows.ts';
import { type OrderSnapshot, snapshotOf } from './order-snapshot.ts';
import { needsSeats, seatOrder } from './seat-order.ts';
import { demandStatus, OPEN } from './status.ts';
import { ticketTimingOf } from './ticket-timing.ts';
import { openingEvents } from './write-order.ts';

function itemOf(
  { productId, variantId, seats, seatedIds, participantIds }: Booking,
  participants: Participant[],
): object {
  const seatedFirst = unique([...seatedIds, ...participantIds]);
  const participantIndexes = seatedFirst.map((id) => participants.findIndex((it) => it.id === id));
  return { productId, variantId, seats, participantIndexes };
}

/** The request that would make this order anew. */
function requestOf({ participants, bookings, ...order }: OrderSnapshot): OrderRequest {
  const { tripId, departureId, duration, promoCode, currency, paymentIntention } = order;
  const pax = paxOf(participants);
  const items = bookings.map((booking) => itemOf(booking, participants));
  const selection = { tripId, departureId, duration, promoCode, currency, pax, items };
  return parse(orderInput, { selection, participants, paymentIntention, client: order.contact });
}

/**
 * A draft fixes neither price nor places, so this prices it at today's catalogue and takes them.
 * A repeat returns the order as it stands. `check` may refuse what was priced.
 */
export function checkOutDraft(
  ctx: Context,
  orderId: string,
  confirm = false,
  check?: (basket: Basket, quote: Quote) => Promise<void>,
): Promise<Order> {
  return withOrder(ctx, orderId, async (tx, draft) => {
    if (OPEN.includes(draft.status)) return draft;
    demandStatus(draft, ['DRAFT'], 'be checked out');
    const stored = await snapshotOf(tx, draft);
    const request = requestOf(stored);
    const [basket, wished] = await quoteRequest(tx, request, {
      priceList: await priceListFor(tx, draft),
    });
    await check?.(basket, wished);
    const quote = needsSeats(wished) ? await seatOrder(tx, basket, wished) : wished;

    const ids = stored.participants.map(({ id }) => id);
    for (const [position, line] of quote.lines.entries()) {
      const { id, ...data } = bookingRow(line, draft.id, position, ids);
      await tx.db.booking.update({
        where: { id: stored.bookings[position]?.id },
        data: data as Prisma.BookingUncheckedUpdateInput,
      });
    }
    const data = {
      ...quotedColumns(request, basket, quote),
      ...ticketTimingOf(
        draft,
        quote.lines.map(({ variant }) => variant),
        tx.clock.now(),
      ),
      ...opening(tx, quote.total, confirm ? 'CONFIRMED' : undefined),
    };
    const order = await tx.db.order.update({
      where: { id: draft.id },
      data: data as Prisma.OrderUncheckedUpdateInput,
    });
    const together = openingEvents(order.origin, order.status);
    for (const name of together)
      await emit(tx, name, { orderId: order.id, status: order.status, together });
    await holdOrder(tx, order);
    return order;
  });
}
