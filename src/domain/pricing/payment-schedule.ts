// What is due when: the deposit, any instalments, and the balance. The balance is whatever the
// others leave of the total, so the shares add up whatever happens to the price.

import type { Order } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { greatest, least, sum } from '../../platform/money.ts';

export interface Instalment {
  amount: bigint;
  dueOn: string;
  /** Its day stays when the trip moves. */
  isFixed: boolean;
}

export const SHARE_KINDS = ['DEPOSIT', 'INSTALMENT', 'BALANCE'] as const;

export interface PaymentShare {
  kind: (typeof SHARE_KINDS)[number];
  amount: bigint;
  /** Null for the deposit, which is due on booking, and for a balance that has no day. */
  dueOn: string | null;
  /** Payments fill the shares in turn. */
  unpaid: bigint;
}

export type Scheduled = Pick<
  Order,
  'total' | 'paid' | 'depositAmount' | 'instalments' | 'balanceDueOn'
>;

export function hasInstalments({ instalments }: Pick<Order, 'instalments'>): boolean {
  return (instalments as unknown[]).length > 0;
}

export function instalmentsOf({ instalments }: Pick<Order, 'instalments'>): Instalment[] {
  return (instalments as unknown as Instalment[]).map((it) => ({
    ...it,
    amount: BigInt(it.amount),
  }));
}

/** Earliest first, and none of nothing. */
export function scheduleOf(order: Scheduled): PaymentShare[] {
  const { total, paid, depositAmount, balanceDueOn } = order;
  const wanted: Omit<PaymentShare, 'unpaid'>[] = [
    { kind: 'DEPOSIT', amount: depositAmount ?? 0n, dueOn: null },
    ...instalmentsOf(order).map(({ amount, dueOn }) => ({
      kind: 'INSTALMENT' as const,
      amount,
      dueOn,
    })),
    { kind: 'BALANCE', amount: total, dueOn: balanceDueOn },
  ];
  let reached = 0n;
  return wanted.flatMap((share) => {
    const amount = least(share.amount, total - reached);
    reached += amount;
    const unpaid = least(amount, greatest(reached - paid, 0n));
    return amount > 0n ? { ...share, amount, unpaid } : [];
  });
}

/** The shares that are still to be asked for. What a bank has yet to pay is not. */
export function openSharesOf(order: Scheduled & Pick<Order, 'underWay'>): PaymentShare[] {
  return scheduleOf({ ...order, paid: order.paid + order.underWay }).filter((it) => it.unpaid > 0n);
}

/** The deposit while that is unpaid. After it, all that has fallen due, or else the next share. */
export function nextSharesOf(
  order: Scheduled & Pick<Order, 'underWay'>,
  today: string,
): PaymentShare[] {
  const open = openSharesOf(order);
  if (open[0]?.kind === 'DEPOSIT') return open.slice(0, 1);
  return open.filter(({ dueOn }, at) => at === 0 || (dueOn !== null && dueOn <= today));
}

/** The day of what is to be paid next. With no instalments, that is always the balance's. */
export function nextDueDayOf(
  order: Scheduled & Pick<Order, 'underWay'>,
  today: string,
): string | null {
  if (!hasInstalments(order)) return order.balanceDueOn;
  return nextSharesOf(order, today).at(-1)?.dueOn ?? null;
}

/** Stores them in turn, one to a day and within the total. None is due as late as the balance. */
export function withInstalments<O extends Scheduled>(order: O, wanted: readonly Instalment[]): O {
  const { balanceDueOn } = order;
  const early = wanted.filter(({ dueOn }) => !balanceDueOn || dueOn < balanceDueOn);
  const days = [...groupBy(early, ({ dueOn }) => dueOn)].sort(([a], [b]) => (a < b ? -1 : 1));
  let left = order.total - (order.depositAmount ?? 0n);
  const instalments = days.flatMap(([dueOn, alike]) => {
    const amount = least(left, sum(alike.map((it) => it.amount)));
    left -= amount;
    const isFixed = alike.some((it) => it.isFixed);
    return amount > 0n ? { amount: String(amount), dueOn, isFixed } : [];
  });
  return { ...order, instalments };
}

/** Where the instalments leave no balance, the last of them is the balance. */
export function withoutEmptyBalance<O extends Scheduled>(order: O): O {
  const last = scheduleOf(order).at(-1);
  if (last?.kind !== 'INSTALMENT') return order;
  return withInstalments({ ...order, balanceDueOn: last.dueOn }, instalmentsOf(order));
}
