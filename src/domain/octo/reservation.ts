// A reservation is an order that a reseller holds under a UUID of its own, and confirms on account.
import type { Order, Prisma } from '../../platform/database/client.ts';
import { invalid, tooLarge, WaypostError } from '../../platform/errors.ts';
import { blankable, line, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { orderCodeFrom } from '../orders/order-code.ts';
import type { Resale } from '../orders/resale.ts';
import { hasExpired } from '../orders/status.ts';
import { uuid } from './guests.ts';
import { unknownId } from './offering.ts';
import { dayRange, daysIn } from './slots.ts';

/** What `Order.resale` holds of it. Amounts are minor units, as text. */
export interface ReservedResale extends Resale {
  reservation: {
    uuid: string;
    /** By participant id. */
    units: Record<string, { uuid?: string; resellerReference?: string }>;
    retailTax: string;
    /** By pax type. */
    retailFares: Record<string, string>;
    /** By booking id. An order from an earlier release has none. */
    retailLines?: Record<string, { total: string; tax: string; fares: Record<string, string> }>;
  };
}

export function reservedOf({ resale }: Pick<Order, 'resale'>): ReservedResale {
  return resale as unknown as ReservedResale;
}

/** A partner's keys are one reseller. */
export function resellerIdOf({ actor }: Context): string {
  return actor.partnerId ?? actor.id ?? '';
}

/** Live and sandbox keys never meet. */
function keyPrefixOf(resellerId: string, sandbox: boolean): string {
  return `reservation ${resellerId} ${sandbox ? 'sandbox' : 'live'} `;
}

export function keyOf(ctx: Context, reservationUuid = ''): string {
  return keyPrefixOf(resellerIdOf(ctx), ctx.actor.sandbox) + reservationUuid;
}

export function isReservedBy(order: Order, resellerId: string, sandbox: boolean): boolean {
  return order.idempotencyKey?.startsWith(keyPrefixOf(resellerId, sandbox)) ?? false;
}

export async function requireReservation(ctx: Context, given: string): Promise<Order> {
  const wanted = uuid.safeParse(given).data;
  const where = { workspaceId: ctx.workspace.id, idempotencyKey: keyOf(ctx, wanted) };
  const order = wanted && (await ctx.db.order.findFirst({ where }));
  if (!order) throw unknownId('uuid', 'booking', given);
  return order;
}

export function demandUnexpired({ clock }: Context, order: Order): void {
  if (hasExpired(order, clock.now()))
    throw new WaypostError('INVALID_STATUS', 'This hold has expired. Reserve again.');
}

export const reservationQuery = dayRange.extend({
  resellerReference: blankable(line()),
  supplierReference: blankable(line()),
  productId: blankable(uuid),
  optionId: blankable(uuid),
});

/** The standard has no paging. */
const MOST_LISTED = 5000;

export async function listReservations(ctx: Context, input: unknown): Promise<Order[]> {
  const query = parse(reservationQuery, input);
  const { resellerReference, supplierReference, productId, optionId } = query;
  const days = daysIn(query);
  if (!days && !resellerReference && !supplierReference)
    throw invalid(
      'localDate',
      'is required, or else a range, resellerReference or supplierReference.',
    );
  const where: Prisma.OrderWhereInput = {
    workspaceId: ctx.workspace.id,
    idempotencyKey: { startsWith: keyOf(ctx) },
    customerReference: resellerReference,
    code: supplierReference && orderCodeFrom(supplierReference),
    tripId: productId,
    bookings: optionId ? { some: { variantId: optionId } } : undefined,
    startingOn: { gte: days?.from, lte: days?.to },
  };
  const found = await ctx.db.order.findMany({
    where,
    orderBy: { id: 'asc' },
    take: MOST_LISTED + 1,
  });
  if (found.length <= MOST_LISTED) return found;
  const rule = `A list may have at most ${MOST_LISTED} bookings.`;
  throw tooLarge('bookings', `${rule} Ask for fewer days, or for one product.`);
}
