// What a new price or a new day does to an order's shares.

import { addDays, daysBetween } from '../../platform/calendar.ts';
import type { Order } from '../../platform/database/client.ts';
import { allocate, greatest, least, sum } from '../../platform/money.ts';
import {
  instalmentsOf,
  openSharesOf,
  scheduleOf,
  withInstalments,
  withoutEmptyBalance,
} from '../pricing/payment-schedule.ts';

/**
 * The difference is spread over the shares that are still ahead, in proportion to what is unpaid of
 * each. With every day past, a rise is a new balance that is due today.
 */
export function withNewPrice(before: Order, order: Order, today: string): Order {
  const rise = order.total - before.total;
  if (rise === 0n) return order;
  const old = { ...order, total: before.total, depositAmount: before.depositAmount };
  const [instalments, { balanceDueOn }] = [instalmentsOf(order), order];
  if (rise > 0n && balanceDueOn && balanceDueOn < today) {
    const amount = scheduleOf(old).find(({ kind }) => kind === 'BALANCE')?.amount ?? 0n;
    const fallenDue = { amount, dueOn: balanceDueOn, isFixed: true };
    return withInstalments({ ...order, balanceDueOn: today }, [...instalments, fallenDue]);
  }
  const ahead = openSharesOf(old).filter(
    ({ kind, dueOn }) => kind !== 'DEPOSIT' && (dueOn ?? today) >= today,
  );
  const weights = ahead.map(({ unpaid }) => unpaid);
  const parts = allocate(rise > 0n ? rise : least(-rise, sum(weights)), weights);
  const spread = withInstalments(
    order,
    instalments.map((it) => {
      const part = parts[ahead.findIndex(({ dueOn }) => dueOn === it.dueOn)] ?? 0n;
      return { ...it, amount: it.amount + (rise > 0n ? part : -part) };
    }),
  );
  return balanceDueOn && balanceDueOn <= today ? withoutEmptyBalance(spread) : spread;
}

/**
 * For a price that fell by a refund. It comes off the instalments that the money had paid, so that
 * they do not fall due again. `order.paid` is what stays paid.
 */
export function withRefundedShares(order: Order, refunded: bigint): Order {
  let reached = order.depositAmount ?? 0n;
  let left = refunded;
  const instalments = instalmentsOf(order).map((it) => {
    reached += it.amount;
    const part = least(least(left, it.amount), greatest(reached - order.paid, 0n));
    reached -= part;
    left -= part;
    return { ...it, amount: it.amount - part };
  });
  return withInstalments(order, instalments);
}

/** They move with the trip, but not into the past. A named date stays, as does one that has come. */
export function withMovedShares(before: Order, order: Order, today: string): Order {
  if (!before.startingOn || !order.startingOn) return order;
  const shift = daysBetween(before.startingOn, order.startingOn);
  const instalments = instalmentsOf(order).map((it) => {
    if (it.isFixed || it.dueOn <= today) return it;
    const dueOn = addDays(it.dueOn, shift);
    return { ...it, dueOn: dueOn < today ? today : dueOn };
  });
  return withInstalments(order, instalments);
}
