// What the terms that an order was made with allow its buyer to do now. Staff are not bound.
import { after, MINUTE } from '../../platform/clock.ts';
import { WaypostError } from '../../platform/errors.ts';
import { fractionOf, least, sum, toRate, WHOLE } from '../../platform/money.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import { isOnAccount } from '../orders/status.ts';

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

function standingObstacle({
  status,
  participants,
  startsAt,
}: OrderSnapshot): Allowance['obstacle'] {
  if (!['DRAFT', 'PENDING', 'CONFIRMED'].includes(status)) return 'STATUS';
  if (participants.some(({ admittedAt }) => admittedAt)) return 'USED';
  return startsAt ? undefined : 'POLICY';
}

const before = (start: Date, minutes: number): Date => after(start, -minutes * MINUTE);

/** Of the departures to which its buyer has had it booked. */
export function earliestStartOf({ startsAt, movedFrom }: OrderSnapshot): Date {
  return new Date(Math.min(Number(startsAt), Number(movedFrom ?? Infinity)));
}

/** Every line must allow it. Moving to a later departure never wins back a refund. */
export function cancellationPolicyOf(order: OrderSnapshot, now: Date): CancellationTerms {
  const { status, paid, total, bookings } = order;
  const obstacle = standingObstacle(order);
  if (obstacle) return { obstacle, fee: 0n, refund: 0n };
  if (status !== 'CONFIRMED') return { fee: 0n, refund: paid };

  const start = earliestStartOf(order);
  const policies = bookings.map((booking) =>
    termsOf(booking).refundTiers.toSorted((a, b) => b.minutesBefore - a.minutesBefore),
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
  const back = tiers.map(({ refundPercent }, at) =>
    fractionOf(bookings[at]?.total ?? 0n, toRate(refundPercent, 'refundPercent'), WHOLE),
  );
  const forfeit = total - sum(back);
  const fee = isOnAccount(order) ? forfeit : least(forfeit, paid);
  return {
    fee,
    refund: paid - least(fee, paid),
    until: before(start, Math.max(...tiers.map((it) => it.minutesBefore))),
  };
}

export function reschedulePolicyOf(order: OrderSnapshot, now: Date): Allowance {
  const obstacle = order.status === 'CONFIRMED' ? standingObstacle(order) : 'STATUS';
  if (obstacle) return { obstacle };
  const notice = Math.max(
    ...order.bookings.map((it) => termsOf(it).rescheduleMinutesBefore ?? Infinity),
  );
  if (notice === Infinity) return { obstacle: 'POLICY' };
  const until = before(order.startsAt as Date, notice);
  return now <= until ? { until } : { obstacle: 'DEADLINE' };
}
