// What the terms that an order was made with allow its buyer to do now. Staff are not bound.

import { after, MINUTE } from '../../platform/clock.ts';
import type { Booking, Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { fractionOf, greatest, least, sum, toRate, WHOLE } from '../../platform/money.ts';
import type { VariantTerms } from '../catalog/variant-terms.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import { isOnAccount } from '../orders/status.ts';
import { netLines, priceAdjustmentsOf } from './adjustments.ts';

export interface Allowance {
  /** Why it cannot be done, if it cannot. */
  obstacle?: 'STATUS' | 'USED' | 'POLICY' | 'DEADLINE';
  /** Until when it can be done on these terms. */
  until?: Date;
}

export interface CancellationTerms extends Allowance {
  /** What the operator keeps. */
  fee: bigint;
  refund: bigint;
}

const OBSTACLES = {
  STATUS: 'This booking can no longer be changed.',
  USED: 'A ticket of this booking has been used.',
  POLICY: "This booking's terms do not allow it.",
  DEADLINE: "This booking's deadline for it has passed.",
};

export function demandAllowed({ obstacle }: Allowance): void {
  if (obstacle) throw new WaypostError('NOT_ALLOWED_BY_POLICY', OBSTACLES[obstacle], { obstacle });
}

function statusObstacle({ status, participants, startsAt }: OrderSnapshot): Allowance['obstacle'] {
  if (!['DRAFT', 'PENDING', 'CONFIRMED'].includes(status)) return 'STATUS';
  if (participants.some(({ admittedAt }) => admittedAt)) return 'USED';
  return startsAt ? undefined : 'POLICY';
}

const before = (start: Date, minutes: number): Date => after(start, -minutes * MINUTE);

/** Of the departures on which it has been, since the operator last moved it. */
export function earliestStartOf(order: Pick<Order, 'startsAt' | 'movedFrom'>): Date {
  return new Date(Math.min(Number(order.startsAt), Number(order.movedFrom ?? Infinity)));
}

/** A line's own. Where an extra has none, those of its travellers' main product stand in. */
function policiesOf(
  { bookings }: OrderSnapshot,
  booking: Booking,
): Pick<VariantTerms, 'refundTiers' | 'rescheduleMinutesBefore'> {
  const [traveller] = booking.participantIds;
  const main = bookings.find(
    (it) => !it.isExtra && (!traveller || it.participantIds.includes(traveller)),
  );
  const [own, usual] = [termsOf(booking), termsOf((booking.isExtra && main) || booking)];
  return {
    refundTiers: own.refundTiers.length > 0 ? own.refundTiers : usual.refundTiers,
    rescheduleMinutesBefore: own.rescheduleMinutesBefore ?? usual.rescheduleMinutesBefore,
  };
}

/** When the operator has moved an order, its buyer is free until it leaves. */
function freedomOf({ mayDecline, startsAt }: OrderSnapshot, now: Date): Allowance | undefined {
  return mayDecline && startsAt && now < startsAt ? { until: startsAt } : undefined;
}

/** A buyer who pays as they book never owes more than they have paid. */
function feeFor(order: OrderSnapshot, forfeit: bigint): bigint {
  return isOnAccount(order) ? forfeit : least(forfeit, order.paid);
}

/** Every line must allow it. Moving to a later departure never wins back a refund. */
export function cancellationPolicyOf(order: OrderSnapshot, now: Date): CancellationTerms {
  const { status, paid, total, bookings } = order;
  const obstacle = statusObstacle(order);
  if (obstacle) return { obstacle, fee: 0n, refund: 0n };
  const freedom = freedomOf(order, now);
  if (status !== 'CONFIRMED' || freedom) return { ...freedom, fee: 0n, refund: paid };

  const start = earliestStartOf(order);
  const policies = bookings.map((booking) =>
    policiesOf(order, booking).refundTiers.toSorted((a, b) => b.minutesBefore - a.minutesBefore),
  );
  const tiers = policies.flatMap(
    (all) => all.find((it) => now <= before(start, it.minutesBefore)) ?? [],
  );
  if (tiers.length < bookings.length)
    return {
      obstacle: policies.every((it) => it.length > 0) ? 'DEADLINE' : 'POLICY',
      fee: 0n,
      refund: 0n,
    };

  // A fee that has been kept stays kept. A surcharge whose line has gone follows the first line.
  const refundable = priceAdjustmentsOf(order).filter(({ kind }) => kind !== 'FEE');
  const back = netLines(bookings, refundable).map((line, at) => {
    const { refundPercent = '0' } = tiers[at] ?? tiers[0] ?? {};
    return fractionOf(greatest(line.total, 0n), toRate(refundPercent, 'refundPercent'), WHOLE);
  });
  const fee = feeFor(order, greatest(total - sum(back), 0n));
  return {
    fee,
    refund: paid - least(fee, paid),
    until: before(start, Math.max(...tiers.map((it) => it.minutesBefore))),
  };
}

/** What the terms let the operator keep: everything, where they would not let the buyer cancel. */
export function feeByPolicy(order: OrderSnapshot, now: Date): bigint {
  const { obstacle, fee } = cancellationPolicyOf(order, now);
  return obstacle && !['DRAFT', 'PENDING'].includes(order.status)
    ? feeFor(order, order.total)
    : fee;
}

export function reschedulePolicyOf(order: OrderSnapshot, now: Date): Allowance {
  const obstacle = order.status === 'CONFIRMED' ? statusObstacle(order) : 'STATUS';
  if (obstacle) return { obstacle };
  const freedom = freedomOf(order, now);
  if (freedom) return freedom;
  const notice = Math.max(
    ...order.bookings.map((it) => policiesOf(order, it).rescheduleMinutesBefore ?? Infinity),
  );
  if (notice === Infinity) return { obstacle: 'POLICY' };
  const until = before(order.startsAt as Date, notice);
  return now <= until ? { until } : { obstacle: 'DEADLINE' };
}
