// An order's total is its lines plus its adjustments. Each is shared over the lines, and bears
// their tax. Once the order is cancelled, only the adjustments of its fee count.

import { v7 as newId } from 'uuid';
import type { Booking, Order } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import { byId, groupBy } from '../../platform/lists.ts';
import {
  allocate,
  fractionOf,
  greatest,
  least,
  magnitude,
  sum,
  toMajor,
  WHOLE,
} from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import type { OrderEvent } from './settle-order.ts';

export const ADJUSTMENT_KINDS = ['MANUAL', 'REFUND', 'FEE', 'KEPT_PRICE', 'CANCELLATION'] as const;

/** An amount with its tax, that belongs to one line. That line may have been removed since. */
export interface Share extends Pick<Booking, 'taxName' | 'taxRate' | 'tax' | 'total'> {
  bookingId: string;
}

export interface Adjustment {
  id: string;
  kind: (typeof ADJUSTMENT_KINDS)[number];
  /** Tax included. Negative lowers the price. */
  amount: bigint;
  reason: string | null;
  actorId: string | null;
  createdAt: string;
  reversedAt?: string;
  /** The refund that it goes with, and falls with should that fail. */
  refundId?: string;
  idempotencyKey?: string;
  shares: Share[];
}

/** All of them, also those that were taken back. */
export function adjustmentsOf({ adjustments }: Pick<Order, 'adjustments'>): Adjustment[] {
  return (adjustments as unknown as Adjustment[]).map((it) => ({
    ...it,
    amount: BigInt(it.amount),
    shares: it.shares.map((share) => ({
      ...share,
      tax: BigInt(share.tax),
      total: BigInt(share.total),
    })),
  }));
}

const ofPrice = (it: Adjustment): boolean => !it.reversedAt && it.kind !== 'CANCELLATION';
const ofFee = (it: Adjustment): boolean => !it.reversedAt && it.kind === 'CANCELLATION';

/** Those that are part of the total. */
export function priceAdjustmentsOf(order: Pick<Order, 'adjustments'>): Adjustment[] {
  return adjustmentsOf(order).filter(ofPrice);
}

/** Those that make up the cancellation fee. */
export function feeAdjustmentsOf(order: Pick<Order, 'adjustments'>): Adjustment[] {
  return adjustmentsOf(order).filter(ofFee);
}

export function taxIn({ shares }: Adjustment): bigint {
  return sum(shares.map(({ tax }) => tax));
}

export function shareOf({ id, taxName, taxRate, tax, total }: Booking): Share {
  return { bookingId: id, taxName, taxRate, tax, total };
}

/** One share for each line, in which all of that line's are added up. */
export function byLine<S extends Share>(shares: readonly S[]): S[] {
  return [...groupBy(shares, ({ bookingId }) => bookingId).values()].map((alike) => ({
    ...(alike[0] as S),
    tax: sum(alike.map(({ tax }) => tax)),
    total: sum(alike.map(({ total }) => total)),
  }));
}

/** What each line comes to with these adjustments. */
export function netLines(bookings: readonly Booking[], all: readonly Adjustment[]): Share[] {
  return byLine([...bookings.map(shareOf), ...all.flatMap(({ shares }) => shares)]);
}

/** In proportion to the lines. A part of a line has that part of its tax, so all of it leaves none. */
export function shareOut<S extends Share>(amount: bigint, lines: readonly S[]): S[] {
  const sign = amount < 0n ? -1n : 1n;
  const totals = lines.map(({ total }) => greatest(total, 0n));
  const parts = allocate(magnitude(amount), sum(totals) > 0n ? totals : totals.map(() => 1n));
  return lines.flatMap((line, index) => {
    const part = parts[index] ?? 0n;
    const [tax = 0n] =
      part <= line.total && line.tax >= 0n
        ? allocate(line.tax, [part, line.total - part])
        : [fractionOf(part, line.taxRate, WHOLE + line.taxRate)];
    return part > 0n ? { ...line, tax: sign * tax, total: sign * part } : [];
  });
}

/** A reduction keeps its shares while the lines can bear them, so that issued papers stay right. */
function fitted(all: readonly Adjustment[], bookings: readonly Booking[]): Adjustment[] {
  const counted = all.filter(({ amount }) => amount > 0n);
  const isSound = ({ tax, total }: Share): boolean => tax >= 0n && tax <= total;
  return all.map((it) => {
    if (it.amount > 0n) return it;
    const fits = it.shares.length > 0 && netLines(bookings, [...counted, it]).every(isSound);
    const shares = fits ? it.shares : shareOut(it.amount, netLines(bookings, counted));
    counted.push({ ...it, shares });
    return { ...it, shares };
  });
}

/** The order with the totals of these lines and adjustments. */
export function withAdjustments(
  order: Order,
  bookings: readonly Booking[],
  all = adjustmentsOf(order),
): Order {
  const price = fitted(all.filter(ofPrice), bookings);
  const fee = fitted(all.filter(ofFee), []);
  const current = byId([...price, ...fee]);
  const total = sum([...bookings.map((it) => it.total), ...price.map((it) => it.amount)]);
  return {
    ...order,
    adjustments: JSON.parse(toJson(all.map((it) => current.get(it.id) ?? it))),
    tax: sum(netLines(bookings, price).map(({ tax }) => tax)),
    total,
    cancellationFee: sum(fee.map(({ amount }) => amount)),
    depositAmount: order.depositAmount && least(order.depositAmount, total),
  };
}

export type NewAdjustment = Pick<Adjustment, 'kind' | 'amount'> &
  Partial<Pick<Adjustment, 'reason' | 'refundId' | 'idempotencyKey' | 'shares'>>;

/** The order with one more. A surcharge or a fee is shared over what the lines come to now. */
export function withAdjustment(
  { actor, clock }: Context,
  order: Order,
  bookings: readonly Booking[],
  { amount, reason = null, ...fields }: NewAdjustment,
): Order {
  if (amount === 0n) return order;
  const lines = netLines(bookings, priceAdjustmentsOf(order));
  const adjustment = {
    id: newId(),
    amount,
    reason,
    actorId: actor.id,
    createdAt: clock.now().toISOString(),
    shares: amount > 0n ? shareOut(amount, lines) : [],
    ...fields,
  };
  return withAdjustments(order, bookings, [...adjustmentsOf(order), adjustment]);
}

/** The order without the effect of one. It stays in the list, on record. */
export function withReversal(
  { clock }: Context,
  order: Order,
  bookings: readonly Booking[],
  adjustmentId: string,
): Order {
  const reversedAt = clock.now().toISOString();
  const all = adjustmentsOf(order).map((it) =>
    it.id === adjustmentId ? { ...it, reversedAt } : it,
  );
  return withAdjustments(order, bookings, all);
}

/** What an event tells of one. */
function aboutAdjustment(order: Order, adjustment: Adjustment): EventData {
  const { id: adjustmentId, kind, amount, reason, reversedAt } = adjustment;
  return {
    change: reversedAt ? 'adjustment.reversed' : 'adjustment.added',
    adjustmentId,
    kind,
    amount: toMajor(amount, order.currency),
    currency: order.currency,
    reason,
  };
}

/** One event for each adjustment that was added or taken back. */
export function adjustmentEvents(before: Order, after: Order): OrderEvent[] {
  const earlier = byId(adjustmentsOf(before));
  return adjustmentsOf(after)
    .filter(({ id, reversedAt }) => !earlier.has(id) || earlier.get(id)?.reversedAt !== reversedAt)
    .map((it) => ['ORDER_UPDATED', aboutAdjustment(after, it)]);
}
