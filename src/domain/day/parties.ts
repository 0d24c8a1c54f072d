// The orders that count on the day: live ones that hold places.

import { type Order, type Participant, Prisma } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { itemInWords, itemsOfGuest } from '../orders/items-of-guest.ts';
import { type OrderSnapshot, snapshotOf } from '../orders/order-snapshot.ts';

/** Of an order named `o`. */
export const IS_LISTED = Prisma.sql`
  (NOT o.sandbox AND o.status IN ('PENDING', 'CONFIRMED', 'COMPLETED', 'LOCKED'))`;

/** In the order of booking. */
export async function partiesOn(ctx: Context, departureId: string): Promise<OrderSnapshot[]> {
  const orders = await ctx.db.$queryRaw<Order[]>`
    SELECT * FROM "Order" o WHERE "departureId" = ${departureId}::uuid AND ${IS_LISTED} ORDER BY id`;
  return Promise.all(orders.map((order) => snapshotOf(ctx, order)));
}

export function productsOf({ bookings }: OrderSnapshot, { id }: Participant): string[] {
  return itemsOfGuest(bookings, id).map(itemInWords);
}
