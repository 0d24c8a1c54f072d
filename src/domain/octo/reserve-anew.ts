import type { Order, Prisma } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { byId } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { releasePlaces } from '../inventory/release-places.ts';
import { quoteRequest } from '../orders/create-order.ts';
import { participantsOf } from '../orders/find-orders.ts';
import { holdOrder } from '../orders/hold-order.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { orderRows, quotedColumns } from '../orders/order-rows.ts';
import { replaceParts } from '../orders/replace-parts.ts';
import { needsSeats, seatOrder } from '../orders/seat-order.ts';
import { demandRoom } from '../pricing/check-availability.ts';
import type { Guest } from './guests.ts';
import { ownPricesOf } from './offering.ts';
import { reservedOf } from './reservation.ts';
import { resaleFor } from './reserve.ts';

/** Gives a locked hold other places, at today's prices. Other sales must be held back. */
export async function reserveAnew(
  tx: Context,
  order: Order,
  request: OrderRequest,
  guests: Guest[],
): Promise<Order> {
  if (order.status !== 'PENDING' || order.paid > 0n)
    throw new WaypostError(
      'INVALID_STATUS',
      'Only an unpaid hold can change its product, option or units. Cancel, and book again.',
    );
  const orderId = order.id;
  await releasePlaces(tx, orderId);
  const [basket, wished] = await quoteRequest(tx, request, {
    priceList: await ownPricesOf(tx),
    detailsLater: true,
  });
  const quote = needsSeats(wished) ? await seatOrder(tx, basket, wished) : wished;
  // A sandbox order holds nothing, so the database would never find it sold out.
  if (order.sandbox) await demandRoom(tx, basket, quote);

  const rows = orderRows(tx, request, basket, quote);
  // Those who stay keep what the reseller cannot tell, such as a passport that staff have added.
  const stored = byId(await participantsOf(tx, orderId));
  const participants = rows.participants.map((it) => ({ ...stored.get(it.id), ...it }));
  await replaceParts(tx, orderId, { participants, bookings: rows.bookings });
  const { fullyPaidAt, awaitsTickets, ticketsDueAt } = rows.order;
  const data = {
    ...quotedColumns(request, basket, quote),
    fullyPaidAt,
    awaitsTickets,
    ticketsDueAt,
    resale: resaleFor(reservedOf(order).reservation.uuid, basket, guests),
  };
  const changed = await tx.db.order.update({
    where: { id: orderId },
    data: data as Prisma.OrderUncheckedUpdateInput,
  });
  await holdOrder(tx, changed);
  return changed;
}
