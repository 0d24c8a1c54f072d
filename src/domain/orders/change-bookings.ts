import { z } from 'zod';
import type { Booking, Order } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { code, id, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { active, productsOnSale } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { seater } from '../inventory/seat-party.ts';
import { takenSeatsOn } from '../inventory/seats.ts';
import { placeTakers } from '../pricing/party.ts';
import { chargedLine } from '../pricing/price.ts';
import { priceListFor, repriced } from '../pricing/price-lists.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import { totalsOf } from '../pricing/totals.ts';
import { type Amendment, amendOrder, travellersAmong } from './amend-order.ts';
import { bookingRow } from './order-rows.ts';

export const newBooking = z
  .object({
    orderId: id.describe('The order.'),
    productId: id.describe('A product of its trip, at the price that it has now.'),
    variantId: id.optional().describe("Left out: the product's first variant."),
    participantIds: list(id, MAX_PARTICIPANTS)
      .min(1, 'must name a participant.')
      .optional()
      .describe('Left out: everyone.'),
    seats: list(code, MAX_PARTICIPANTS)
      .default([])
      .describe('Seat labels, for its participants in turn.'),
  })
  .meta({ title: 'AddBookingInput' });

/** On an automatic seat map, seats those of a booking who have none yet. */
export async function withAutomaticSeats(
  tx: Context,
  amendment: Amendment,
  booking: Booking,
): Promise<Booking> {
  const { departure, criteria, order, participants } = amendment;
  const product = departure.trip.products.find((it) => it.id === booking.productId);
  if (product?.seatMap?.selectionMode !== 'AUTOMATIC' || order.status === 'DRAFT') return booking;
  const unseated = booking.participantIds.filter((it) => !booking.seatedIds.includes(it));
  const seatedIds = placeTakers(travellersAmong(amendment, unseated)).flatMap(
    ({ index }) => participants[index]?.id ?? [],
  );
  const taken = await takenSeatsOn(tx, { departure, product, duration: criteria.duration });
  const own = amendment.bookings.flatMap((it) => it.seats);
  const seats = seater()(product.seatMap, new Set([...taken, ...own]), seatedIds.length);
  return {
    ...booking,
    seats: [...booking.seats, ...seats],
    seatedIds: [...booking.seatedIds, ...seatedIds.slice(0, seats.length)],
  };
}

export function addBooking(ctx: Context, input: z.input<typeof newBooking>): Promise<Order> {
  const { orderId, productId, variantId, participantIds, seats } = parse(newBooking, input);
  return amendOrder(ctx, orderId, 'orderId', async (tx, amendment) => {
    const product = productsOnSale(amendment.departure.trip).find((it) => it.id === productId);
    if (!product) throw notFound('productId', "product on this order's trip");
    const variant = active(product.variants).find((it) => it.id === (variantId ?? it.id));
    if (!variant) throw notFound('variantId', 'variant of this product');
    const everyone = amendment.participants.map((it) => it.id);
    const stranger = participantIds?.findIndex((it) => !everyone.includes(it)) ?? -1;
    if (stranger >= 0) throw notFound(`participantIds[${stranger}]`, 'participant on this order');

    const travellers = travellersAmong(amendment, unique(participantIds ?? everyone));
    const priced = repriced(variant, await priceListFor(tx, amendment.order));
    const choice = { product, variant: priced, travellers, seats, field: 'productId' };
    const rows = totalsOf([chargedLine(choice, amendment.criteria)]).lines.map((line) =>
      bookingRow(line, orderId, 0, everyone),
    );
    for (const row of rows) amendment.bookings.push(await withAutomaticSeats(tx, amendment, row));
    return { change: 'booking.added', bookingId: rows[0]?.id, productName: product.name };
  });
}

/** Those who were on no other booking leave the order with it. */
export async function removeBooking(ctx: Context, bookingId: string): Promise<Order> {
  const where = { id: parse(id, bookingId, 'id'), order: { workspaceId: ctx.workspace.id } };
  const booking = await ctx.db.booking.findUnique({ where });
  if (!booking) throw notFound('id', 'booking');
  return amendOrder(ctx, booking.orderId, 'id', (_, amendment) => {
    const kept = amendment.bookings.filter((it) => it.id !== booking.id);
    if (kept.length === amendment.bookings.length) throw notFound('id', 'booking');
    if (kept.length === 0)
      throw invalid('id', "is the order's last booking. Cancel the order instead.");
    const stays = (it: { id: string }): boolean =>
      !booking.participantIds.includes(it.id) ||
      kept.some(({ participantIds }) => participantIds.includes(it.id));
    amendment.bookings = kept;
    amendment.participants = amendment.participants.filter(stays);
    return { change: 'booking.removed', bookingId: booking.id, productName: booking.productName };
  });
}
