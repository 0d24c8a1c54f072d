import { z } from 'zod';
import { isId } from '../../platform/crypto.ts';
import { type Order, Prisma } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { day, line, parse } from '../../platform/input.ts';
import { notAuthorized } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { resaleOf } from '../orders/resale.ts';
import { isVoid } from '../orders/status.ts';
import { hasTickets, TICKETED } from '../tickets/tickets.ts';
import { type Slice, slice, sliceOf } from './catalog.ts';

export const bookingStatus = z
  .enum(['UNCAPTURED', 'PENDING', 'COMPLETED', 'FAILED', 'CANCELLED'])
  .meta({
    title: 'PartnerBookingStatus',
    description:
      'UNCAPTURED holds neither price nor places. PENDING is confirmed, and waits for its tickets.',
  });

export type BookingStatus = z.output<typeof bookingStatus>;

export function bookingStatusOf(order: Order): BookingStatus {
  if (isVoid(order)) return resaleOf(order).failure ? 'FAILED' : 'CANCELLED';
  if (!TICKETED.includes(order.status)) return 'UNCAPTURED';
  return hasTickets(order) ? 'COMPLETED' : 'PENDING';
}

const ended = (failure: Prisma.JsonFilter): Prisma.OrderWhereInput => ({
  status: { in: ['CANCELLED', 'REJECTED'] },
  resale: { path: ['failure'], ...failure },
});

const WITH_STATUS: Record<BookingStatus, Prisma.OrderWhereInput> = {
  UNCAPTURED: { status: { in: ['DRAFT', 'PENDING'] } },
  PENDING: { status: { in: [...TICKETED] }, awaitsTickets: true },
  COMPLETED: { status: { in: [...TICKETED] }, awaitsTickets: false },
  FAILED: ended({ not: Prisma.AnyNull }),
  CANCELLED: ended({ equals: Prisma.AnyNull }),
};

/** A partner's keys share its bookings, but live and sandbox keys never meet. */
function ownBookings({ actor: { partnerId, sandbox } }: Context): Prisma.OrderWhereInput {
  if (!partnerId) throw notAuthorized();
  return { partnerId, sandbox };
}

export async function findBooking(ctx: Context, bookingId: string): Promise<Order | null> {
  const own = ownBookings(ctx);
  return isId(bookingId) ? ctx.db.order.findFirst({ where: { ...own, id: bookingId } }) : null;
}

export async function requireBooking(ctx: Context, bookingId: string): Promise<Order> {
  const order = await findBooking(ctx, bookingId);
  if (!order) throw notFound('bookingId', 'booking');
  return order;
}

export const bookingQuery = z
  .object({
    status: bookingStatus.optional().describe('With this status.'),
    partnerReferenceId: line().optional().describe('With this reference.'),
    from: day.optional().describe('Starting on this local day or later.'),
    to: day.optional().describe('Starting on this local day or earlier.'),
    ...slice,
  })
  .meta({ title: 'PartnerBookingFilter' });

/** Newest first. */
export async function listBookings(
  ctx: Context,
  query: z.input<typeof bookingQuery>,
): Promise<Slice<Order>> {
  const { status, partnerReferenceId, from, to, offset, limit } = parse(
    bookingQuery,
    query,
    'filter',
  );
  const where = {
    ...ownBookings(ctx),
    ...(status && WITH_STATUS[status]),
    customerReference: partnerReferenceId,
    startingOn: { gte: from, lte: to },
  };
  const items = await ctx.db.order.findMany({
    where,
    orderBy: { id: 'desc' },
    skip: offset,
    take: limit,
  });
  return sliceOf(items, await ctx.db.order.count({ where }), offset);
}
