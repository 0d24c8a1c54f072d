// The one way in which an order is changed: its plan, step by step, the rules, and the write.

import { isDeepStrictEqual } from 'node:util';
import type { Order } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { least, toMajor, toMinor } from '../../platform/money.ts';
import { checkRules } from '../checkout/check-rules.ts';
import type { OrderPlan, TripPlan } from '../checkout/plan.ts';
import { hasTrip, planOfOrder } from '../checkout/plan.ts';
import { withSeats } from '../checkout/plan-seats.ts';
import { withRetailPrice } from '../checkout/plan-totals.ts';
import type { RuleName } from '../checkout/rules/table.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { WAIVED_FOR_DRAFTS } from '../checkout/sales-channel.ts';
import { rewriteOrder } from '../checkout/write-plan.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { followPaidOrder } from '../enrollments/advance.ts';
import type { EventData } from '../events/emit.ts';
import { adjustmentEvents } from '../orders/adjustments.ts';
import { withNewPrice } from '../orders/follow-schedule.ts';
import { withOrder } from '../orders/locks.ts';
import type { OrderEvent } from '../orders/settle-order.ts';
import { demandChangeable, isOnAccount } from '../orders/status.ts';
import { closeOutdatedLinks } from '../payments/close-links.ts';

export interface Planned {
  plan: OrderPlan;
  events: OrderEvent[];
}

/** One part of a change. It may read the catalogue, and writes nothing. */
export type Step = (ctx: Context, plan: OrderPlan) => Planned | Promise<Planned>;

export interface Change {
  steps: readonly Step[];
  channel: SalesChannel;
  /** What each of its events carries besides its own. */
  eventData?: EventData;
}

/** Staff, who break only the rules that they name. */
export const desk = (overrides?: readonly RuleName[]): SalesChannel => ({
  byStaff: true,
  overrides,
});

/** For a step that changes who travels, or with what. */
export function demandTrip(plan: OrderPlan, field: string): asserts plan is TripPlan {
  demandChangeable(plan.order, field);
  if (!hasTrip(plan)) throw invalid(field, 'is an order with no trip, and has nothing to change.');
}

export async function planSteps(ctx: Context, before: OrderPlan, change: Change): Promise<Planned> {
  let plan = before;
  const events: OrderEvent[] = [];
  for (const step of change.steps) {
    const next = await step(ctx, plan);
    events.push(...next.events, ...adjustmentEvents(plan.order, next.plan.order));
    plan = next.plan;
  }
  // The total may have been lower on the way than it is at the end.
  const { depositAmount: agreed } = before.order;
  const depositAmount = agreed && least(agreed, plan.order.total);
  const order = withNewPrice(before.order, { ...plan.order, depositAmount }, todayOf(ctx));
  plan = { ...plan, order };
  const isResold = isOnAccount(plan.order) && !isSameSale(before, plan);
  return { plan: await withSeats(ctx, isResold ? withRetailPrice(plan) : plan), events };
}

function isSameSale(a: OrderPlan, b: OrderPlan): boolean {
  const saleOf = ({ bookings }: OrderPlan): unknown =>
    bookings.map(({ variantId, participantIds, charges }) => [variantId, participantIds, charges]);
  return isDeepStrictEqual(saleOf(a), saleOf(b));
}

/** What its rules are. A draft's are checked in full when it is checked out. */
export function channelOn({ status }: Order, channel: SalesChannel): SalesChannel {
  return status === 'DRAFT' ? { ...channel, waives: WAIVED_FOR_DRAFTS } : channel;
}

/** The guest gets one mail for a change, however many parts it has. That of a move tells all. */
function markedForGuest(
  events: OrderEvent[],
  before: Order,
  { total, currency }: Order,
): OrderEvent[] {
  const move = events.findIndex(([name]) => name === 'ORDER_RESCHEDULED');
  const news = {
    ...(move < 0 && before.status !== 'DRAFT' && { concernsGuest: true }),
    ...(total !== before.total && {
      previousTotal: toMajor(before.total, currency),
      total: toMajor(total, currency),
      currency,
    }),
  };
  return events.map(([name, data], at) => [
    name,
    at === Math.max(move, 0) ? { ...data, ...news } : data,
  ]);
}

/** For a locked row. With `expectedTotal`, it fails unless that is what the order comes to. */
export async function changeLockedOrder(
  tx: Context,
  order: Order,
  change: Change,
  expectedTotal?: string,
): Promise<Order> {
  const before = await planOfOrder(tx, order);
  const { plan, events } = await planSteps(tx, before, change);
  if (events.length === 0) return order;
  const overridden = await checkRules(tx, plan, channelOn(order, change.channel), before);
  const { total, currency } = plan.order;
  if (expectedTotal && toMinor(expectedTotal, currency, 'expectedTotal') !== total) {
    const message = `The total would be ${toMajor(total, currency)}. Look at the change again.`;
    throw new WaypostError('PRICE_CHANGED', message, { field: 'expectedTotal' });
  }

  const common = { ...change.eventData, ...overridden };
  const marked = markedForGuest(events, order, plan.order).map(
    ([name, data]): OrderEvent => [name, { ...common, ...data }],
  );
  const changed = await rewriteOrder(tx, before, plan, marked);
  if (!changed.tripId && changed.fullyPaidAt && !order.fullyPaidAt)
    await followPaidOrder(tx, order.id);
  return changed;
}

/** All of it, or none. A payment link that asks for more than is now due is closed afterwards. */
export async function changeOrder(
  ctx: Context,
  orderId: string,
  change: Change,
  { field = 'id', expectedTotal }: { field?: string; expectedTotal?: string } = {},
): Promise<Order> {
  const run = async (tx: Context, order: Order): Promise<[Order, Order]> => [
    order,
    await changeLockedOrder(tx, order, change, expectedTotal),
  ];
  const [before, changed] = await withOrder(ctx, orderId, run, { field });
  if (changed.total < before.total) await closeOutdatedLinks(ctx, changed);
  return changed;
}
