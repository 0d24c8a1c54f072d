// What a sale, a change or a cancellation would come to. Nothing is locked or written.

import { z } from 'zod';
import type { Booking, Order } from '../../platform/database/client.ts';
import { id, localTime, parse } from '../../platform/input.ts';
import { least } from '../../platform/money.ts';
import { startOf } from '../catalog/departures.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { spanOf } from '../catalog/schedule.ts';
import { findBrokenRules, givenBack } from '../checkout/check-rules.ts';
import type { OrderPlan } from '../checkout/plan.ts';
import { hasTrip, holdingsOf, planOfOrder } from '../checkout/plan.ts';
import { planSale } from '../checkout/plan-sale.ts';
import { withSeats } from '../checkout/plan-seats.ts';
import { readSale } from '../checkout/read-sale.ts';
import type { BrokenRule } from '../checkout/rules/table.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import type { Context } from '../context/context.ts';
import type { Claim } from '../inventory/claims.ts';
import { limitOfDeparture } from '../inventory/claims.ts';
import { withFee } from '../orders/decide-order.ts';
import { bookingsOf, requireOrder } from '../orders/find-orders.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { refundDue, refundsOf } from '../payments/find-payments.ts';
import type { CancelArguments } from './cancel.ts';
import { feeAsked } from './cancel.ts';
import { channelOn, planSteps } from './change-order.ts';
import { onDeparture } from './move-step.ts';
import { changeFrom, orderChange } from './staff-changes.ts';
import { demandAll, MOVABLE, targetFor, WHOLE_MOVE } from './whole-departure.ts';

export interface Preview {
  /** The order as it would be. It is not stored. */
  order: Order;
  bookings: Booking[];
  /** Null for a sale. */
  before: Order | null;
  /** What would be owed back, and is not on its way yet. */
  refundDue: bigint;
  brokenRules: BrokenRule[];
}

async function previewOf(
  ctx: Context,
  before: Order | null,
  { order, bookings }: Pick<OrderPlan, 'order' | 'bookings'>,
  brokenRules: BrokenRule[] = [],
): Promise<Preview> {
  const refunds = before ? await refundsOf(ctx, before.id) : [];
  return { order, bookings, before, brokenRules, refundDue: refundDue(order, refunds) };
}

export async function previewSale(
  ctx: Context,
  request: OrderRequest,
  channel: SalesChannel,
): Promise<Preview> {
  const plan = planSale(ctx, await readSale(ctx, request, channel));
  const paid = least(channel.giftCertificate?.balance ?? 0n, plan.order.total);
  const broken = await findBrokenRules(ctx, plan, channel);
  return previewOf(ctx, null, { ...plan, order: { ...plan.order, paid } }, broken);
}

export async function previewChange(
  ctx: Context,
  input: z.input<typeof orderChange>,
): Promise<Preview> {
  const wish = parse(orderChange, input);
  const change = changeFrom(wish);
  const order = await requireOrder(ctx, wish.orderId, 'orderId');
  const before = await planOfOrder(ctx, order);
  const { plan } = await planSteps(ctx, before, change);
  const broken = await findBrokenRules(ctx, plan, channelOn(order, change.channel), before);
  return previewOf(ctx, order, plan, broken);
}

export async function previewCancellation(ctx: Context, args: CancelArguments): Promise<Preview> {
  const order = await requireOrder(ctx, args.id);
  if (order.status !== 'CANCELLED') demandStatus(order, ['DRAFT', ...OPEN], 'become CANCELLED');
  const charged = await withFee(ctx, order, await feeAsked(ctx, order, args));
  const bookings = await bookingsOf(ctx, order.id);
  return previewOf(ctx, order, { order: { ...charged, status: 'CANCELLED' }, bookings });
}

export const departureChange = z
  .object({
    toDepartureId: id.optional().describe('As for moveDeparture.'),
    startsAt: localTime.optional().describe('As for rescheduleDeparture.'),
  })
  .refine((it) => !(it.toDepartureId && it.startsAt), {
    path: ['startsAt'],
    error: 'cannot stand beside toDepartureId.',
  })
  .meta({ title: 'DepartureChangeInput', about: 'With neither field, it is called off.' });

/** Oldest first. Each order finds the room that those before it would leave. */
export async function previewDepartureChange(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureChange>,
): Promise<Preview[]> {
  const { toDepartureId, startsAt } = parse(departureChange, input);
  const departure = await requireDeparture(ctx, departureId);
  const retimed = startsAt
    ? { ...departure, ...startOf(startsAt, departure.trip.timeZone) }
    : undefined;
  const target = toDepartureId ? await targetFor(ctx, departure, toDepartureId) : retimed;
  const where = {
    departureId: departure.id,
    sandbox: false,
    status: { in: [...OPEN, 'LOCKED' as const] },
  };
  const orders = await ctx.db.order.findMany({ where, orderBy: { id: 'asc' } });
  demandAll(orders, target ? MOVABLE : OPEN);

  const previews: Preview[] = [];
  // One that is called off gives back its resources before the first order leaves it.
  const emptied = {
    ...limitOfDeparture(departure),
    ...spanOf(departure),
    departureId: departure.id,
  };
  const pending: Claim[] = toDepartureId ? [{ ...emptied, places: -Infinity }] : [];
  for (const before of await Promise.all(orders.map((order) => planOfOrder(ctx, order)))) {
    const { order } = before;
    if (!target || !hasTrip(before)) {
      previews.push(
        await previewOf(ctx, order, { ...before, order: { ...order, status: 'CANCELLED' } }),
      );
      continue;
    }
    const plan = await withSeats(ctx, await onDeparture(ctx, before, target));
    const broken = await findBrokenRules(ctx, plan, WHOLE_MOVE, before, pending);
    pending.push(...holdingsOf(plan).claims, ...givenBack(before));
    previews.push(await previewOf(ctx, order, plan, broken));
  }
  return previews;
}
