// Shows an enrollment to its adapter, and bounds the time that the adapter may take.
import { SECOND } from '../../platform/clock.ts';
import type { Enrollment } from '../../platform/database/client.ts';
import { withinTime } from '../../platform/within-time.ts';
import type { Context } from '../context/context.ts';
import { isVoid, OPEN } from '../orders/status.ts';
import type { EnrollmentActions, EnrollmentModules, EnrollmentPeriod } from './adapter-types.ts';
import { adapterFor } from './director.ts';
import { agreedPlanOf, type PeriodView, WITH_ORDER } from './periods.ts';

declare module '../context/context.ts' {
  interface Services {
    /** What a user's own code may ask, kept to this context's workspace and transaction. */
    modulesIn(ctx: Context): EnrollmentModules;
  }
}

const TIME_LIMIT = 5 * SECOND;
const SHOWN = 100;

/** An enrollment with what its adapter decides by. */
export interface Standing {
  enrollment: Enrollment;
  /** The latest, oldest first. */
  periods: PeriodView[];
  /** Those whose orders are owed, however old, oldest first. */
  unpaid: PeriodView[];
}

export async function standingOf({ db }: Context, enrollment: Enrollment): Promise<Standing> {
  const where = { enrollmentId: enrollment.id };
  const latest = await db.period.findMany({
    where,
    include: WITH_ORDER,
    orderBy: { start: 'desc' },
    take: SHOWN,
  });
  const periods = latest.reverse();
  const order = { status: { in: [...OPEN] }, fullyPaidAt: null };
  const all =
    periods.length < SHOWN
      ? periods
      : await db.period.findMany({
          where: { ...where, order },
          include: WITH_ORDER,
          orderBy: { start: 'asc' },
          take: SHOWN,
        });
  return { enrollment, periods, unpaid: all.filter(isOwed) };
}

/** What was paid in full and then refunded is not owed again. */
export function isOwed({ order }: PeriodView): boolean {
  return order !== null && !isVoid(order) && !order.fullyPaidAt && order.paid < order.total;
}

/** Its grace lasts while the bank is at work. */
const isUnderWay = ({ order }: PeriodView): boolean =>
  order !== null && order.paid + order.underWay >= order.total;

function isCovered({ onAccount }: Enrollment, period: PeriodView, now: Date): boolean {
  const { order, dueAt } = period;
  if (!isOwed(period)) return !order || !isVoid(order);
  return dueAt ? now < dueAt || isUnderWay(period) : onAccount && order?.status !== 'PENDING';
}

export function periodShown(
  enrollment: Enrollment,
  period: PeriodView,
  now: Date,
): EnrollmentPeriod {
  const { start, end, isTrial, orderId, usage } = period;
  return {
    start: new Date(start),
    end: new Date(end),
    isTrial,
    usage,
    orderId: orderId ?? undefined,
    isCovered: isCovered(enrollment, period, now),
  };
}

export function askAdapter<T>(
  ctx: Context,
  { enrollment, periods, unpaid }: Standing,
  ask: (actions: EnrollmentActions) => Promise<T>,
): Promise<T> {
  const { id: _id, clientId: userId, status, productId, quantity, currency } = enrollment;
  const now = ctx.clock.now();
  const view = {
    _id,
    userId,
    status,
    productId,
    quantity,
    currency,
    periods: periods.map((period) => periodShown(enrollment, period, now)),
    dueAt: unpaid.find((it) => it.dueAt && !isUnderWay(it))?.dueAt ?? undefined,
  };
  const modules = ctx.modulesIn(ctx);
  return withinTime(TIME_LIMIT, new AbortController().signal, async () =>
    ask(adapterFor(agreedPlanOf(enrollment)).actions({ enrollment: view, modules, now })),
  );
}

/** It does not wait for the generator: an end or a grace that has passed counts at once. */
export async function hasAccess(ctx: Context, enrollment: Enrollment): Promise<boolean> {
  const { status, endsAt } = enrollment;
  if (status !== 'ACTIVE' || (endsAt && endsAt <= ctx.clock.now())) return false;
  return askAdapter(
    ctx,
    await standingOf(ctx, enrollment),
    async (actions) =>
      Boolean(await actions.isValidForActivation()) && !(await actions.isOverdue()),
  );
}
