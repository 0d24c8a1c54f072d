// The order generator. Any number may run at once: each enrollment is advanced under its lock.

import { Cron } from 'croner';
import { after, HOUR } from '../../platform/clock.ts';
import { isOutage } from '../../platform/database/faults.ts';
import { describeError } from '../../platform/errors.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { productById } from '../catalog/plans.ts';
import { type Context, type Services, systemContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { advance } from '../enrollments/advance.ts';
import { aboutOf } from '../enrollments/status.ts';
import { lockEnrollment, withEnrollment } from '../enrollments/with-enrollment.ts';
import { emit } from '../events/emit.ts';
import { withPaymentLink } from './check-out.ts';

export const RENEWALS_TASK = 'renewals';

const PAGE = 200;
const AT_ONCE = 3;

export interface Tally {
  orders: number;
  failed: number;
}

/** It holds up no other, and is tried again in an hour. Each new fault is told once. */
function setAside(ctx: Context, id: string, cause: unknown): Promise<void> {
  const billingError = describeError(cause);
  ctx.log.error({ enrollmentId: id, error: billingError }, 'renewal failed');
  return transaction(ctx, async (tx) => {
    const enrollment = await lockEnrollment(tx, id);
    if (enrollment.billingError !== billingError)
      await emit(tx, 'ENROLLMENT_BILLING_FAILED', { ...aboutOf(enrollment), error: billingError });
    await tx.db.enrollment.update({
      where: { id },
      data: { billingError, reviewAt: after(tx.clock.now(), HOUR) },
    });
  });
}

async function renew(ctx: Context, id: string, tally: Tally): Promise<void> {
  try {
    const [, orders] = await withEnrollment(ctx, id, advance);
    tally.orders += orders.length;
    for (const order of orders) await withPaymentLink(ctx, order);
  } catch (error) {
    if (isOutage(error)) throw error;
    tally.failed++;
    await setAside(ctx, id, error);
  }
}

/** The schedule's latest moment. What fell due after it waits, and a missed run is made up for. */
function lastRunOf({ settings, clock, workspace }: Context): Date {
  const { WAYPOST_ENROLLMENT_SCHEDULE: pattern } = settings;
  if (!pattern) return clock.now();
  const [last] = new Cron(pattern, { timezone: workspace.timeZone }).previousRuns(1, clock.now());
  return last ?? new Date(0);
}

export interface RenewalOptions {
  /** Does all that is due now, whatever the schedule says. */
  onDemand?: boolean;
  slug?: string;
  stopping?: AbortSignal;
}

export async function renewEnrollments(
  services: Services,
  { onDemand, slug, stopping }: RenewalOptions = {},
): Promise<Tally> {
  const tally = { orders: 0, failed: 0 };
  for (const workspace of await services.db.workspace.findMany({ where: { slug } })) {
    const ctx = systemContext(services, workspace);
    const where = {
      workspaceId: workspace.id,
      reviewAt: { lte: onDemand ? ctx.clock.now() : lastRunOf(ctx) },
    };
    while (!stopping?.aborted) {
      const due = await ctx.db.enrollment.findMany({
        where,
        select: { id: true, productId: true },
        orderBy: { reviewAt: 'asc' },
        take: PAGE,
      });
      if (due.length === 0) break;
      // A transaction reads the catalogue's cache, but never fills it.
      await Promise.all(due.map(({ productId }) => productById(ctx, productId)));
      const queue = due.values();
      async function work(): Promise<void> {
        for (const { id } of queue) if (!stopping?.aborted) await renew(ctx, id, tally);
      }
      await Promise.all(Array.from({ length: AT_ONCE }, work));
    }
  }
  return tally;
}

/** In a job of their own, so that a great many hold up no other routine. */
export async function queueRenewals({ db, clock }: Services): Promise<void> {
  const due = await db.enrollment.findFirst({ where: { reviewAt: { lte: clock.now() } } });
  if (due) await addJobs(db, [{ task: RENEWALS_TASK, payload: {}, key: RENEWALS_TASK }]);
}
