// The order generator. Any number may run at once: each enrollment is advanced under its lock.

import { Cron } from 'croner';
import { after, HOUR } from '../../platform/clock.ts';
import type { Order } from '../../platform/database/client.ts';
import { isOutage } from '../../platform/database/faults.ts';
import { describeError } from '../../platform/errors.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { productById } from '../catalog/plans.ts';
import { type Context, type Services, systemContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { advance } from '../enrollments/advance.ts';
import { aboutOf } from '../enrollments/status.ts';
import { changeEnrollment, lockEnrollment } from '../enrollments/with-enrollment.ts';
import { emit } from '../events/emit.ts';
import { withSalesLock } from '../orders/locks.ts';
import { withPaymentLink } from './payment-links.ts';

export const RENEWALS_TASK = 'renewals';

/** Two batches run at once, so that the database and this process can both be busy. */
const BATCH = 25;

export interface Tally {
  orders: number;
  failed: number;
}

/** It holds up no other, and is tried again in an hour. Each new fault is told once. */
function setAside(ctx: Context, id: string, cause: unknown): Promise<void> {
  const billingError = describeError(cause);
  // An adapter's words may name the client, so only the enrollment keeps them.
  ctx.log.error({ enrollmentId: id }, 'renewal failed');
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

async function advanceAll(tx: Context, ids: readonly string[]): Promise<Order[]> {
  const orders: Order[] = [];
  for (const id of ids) orders.push(...(await changeEnrollment(tx, id, advance))[1]);
  return orders;
}

/** A batch shares one transaction. One that fails is gone through one enrollment at a time. */
async function renew(ctx: Context, ids: readonly string[], tally: Tally): Promise<void> {
  let orders: Order[] = [];
  try {
    orders = await withSalesLock(ctx, (tx) => advanceAll(tx, ids));
  } catch (error) {
    if (isOutage(error)) throw error;
    if (ids.length === 1) tally.failed++;
    for (const id of ids)
      await (ids.length === 1 ? setAside(ctx, id, error) : renew(ctx, [id], tally));
  }
  tally.orders += orders.length;
  for (const order of orders) await withPaymentLink(ctx, order);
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
        take: 2 * BATCH,
      });
      if (due.length === 0) break;
      // A transaction reads the catalogue's cache, but never fills it.
      await Promise.all(due.map(({ productId }) => productById(ctx, productId)));
      // In the order of their ids, so that two generators cannot deadlock.
      const ids = due.map(({ id }) => id).sort();
      const batches = [ids.slice(0, BATCH), ids.slice(BATCH)].filter((it) => it.length > 0);
      await Promise.all(batches.map((batch) => renew(ctx, batch, tally)));
    }
  }
  return tally;
}

/** In a job of their own, so that a great many hold up no other routine. */
export async function queueRenewals({ db, clock }: Services): Promise<void> {
  const due = await db.enrollment.findFirst({ where: { reviewAt: { lte: clock.now() } } });
  if (due) await addJobs(db, [{ task: RENEWALS_TASK, payload: {}, key: RENEWALS_TASK }]);
}
