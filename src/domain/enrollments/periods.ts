// Every boundary is counted from the anchor, never from the one before, so none can drift.
import { Temporal } from 'temporal-polyfill';
import type { Enrollment, Order, Period } from '../../platform/database/client.ts';
import type { Interval, Plan } from '../catalog/plans.ts';

export type Schedule = Pick<Enrollment, 'anchorAt' | 'elapsed'>;

export type PeriodView = Period & {
  order: Pick<Order, 'status' | 'total' | 'paid' | 'underWay' | 'fullyPaidAt'> | null;
};

export const WITH_ORDER = {
  order: { select: { status: true, total: true, paid: true, underWay: true, fullyPaidAt: true } },
} as const;

export function agreedPlanOf({ terms }: Pick<Enrollment, 'terms'>): Plan {
  return terms as Plan;
}

export function unitOf(interval: Interval): string {
  return interval.toLowerCase().replace(/s?$/, 's');
}

/** Hours are elapsed time. Longer units keep the local time, and a short month ends early. */
export function later(from: Date, timeZone: string, count: number, interval: Interval): Date {
  const zoned = Temporal.Instant.fromEpochMilliseconds(from.getTime()).toZonedDateTimeISO(timeZone);
  return new Date(zoned.add({ [unitOf(interval)]: count }).epochMilliseconds);
}

/** When the next period begins or, with `ahead` 1, ends. */
export function nextStartOf(enrollment: Enrollment, ahead = 0): Date {
  const { anchorAt, timeZone, elapsed } = enrollment;
  const { billingInterval, billingIntervalCount } = agreedPlanOf(enrollment);
  return later(anchorAt, timeZone, elapsed + ahead * billingIntervalCount, billingInterval);
}

/** A trial in the period's own unit keeps the start as the anchor, and so its day of the month. */
export function scheduleAfterTrial(startsAt: Date, timeZone: string, plan: Plan): Schedule {
  const { billingInterval, trialInterval = billingInterval, trialIntervalCount } = plan;
  return unitOf(trialInterval) === unitOf(billingInterval)
    ? { anchorAt: startsAt, elapsed: trialIntervalCount }
    : { anchorAt: later(startsAt, timeZone, trialIntervalCount, trialInterval), elapsed: 0 };
}

export function periodAt<P extends { start: Date; end: Date }>(
  periods: readonly P[],
  now: Date,
): P | undefined {
  return periods.findLast(({ start, end }) => start <= now && now < end);
}
