// What a holder, or staff for them, can do to an enrollment. A repeat changes nothing.
import { z } from 'zod';
import type { Enrollment, Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { demand, may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { confirmOrder } from '../orders/decide-order.ts';
import { advance, resume, terminate } from './advance.ts';
import { askAdapter, type Standing } from './ask-adapter.ts';
import { type Enrolled, quantity } from './create-enrollment.ts';
import { requireEnrollment } from './find-enrollments.ts';
import { agreedPlanOf, nextStartOf, periodAt } from './periods.ts';
import { planOnSale } from './plan-price.ts';
import { aboutOf, demandStatus, moveEnrollment } from './status.ts';
import { withEnrollment } from './with-enrollment.ts';

async function change(
  ctx: Context,
  enrollmentId: string,
  work: (tx: Context, standing: Standing) => Promise<Order[]>,
): Promise<Enrolled> {
  const found = await requireEnrollment(ctx, enrollmentId);
  const [enrollment, orders] = await withEnrollment(ctx, found.id, work);
  return { enrollment, orders };
}

function tell(tx: Context, enrollment: Enrollment, what: string): Promise<void> {
  return emit(tx, 'ENROLLMENT_UPDATED', { ...aboutOf(enrollment), change: what });
}

/** A renewal that was due, but has not been made, never will be. */
export function terminateEnrollment(
  ctx: Context,
  enrollmentId: string,
  atPeriodEnd = false,
): Promise<Enrolled> {
  return change(ctx, enrollmentId, async (tx, standing) => {
    const { enrollment, periods } = standing;
    if (enrollment.status === 'TERMINATED') return [];
    const now = tx.clock.now();
    const current = periodAt(periods, now);
    if (!atPeriodEnd || !current || enrollment.status === 'INITIAL')
      return [(await terminate(tx, standing, now)) ?? []].flat();
    if (enrollment.endsAt) return [];
    enrollment.endsAt = current.end;
    await tell(tx, enrollment, 'end.scheduled');
    return [];
  });
}

export function pauseEnrollment(ctx: Context, enrollmentId: string): Promise<Enrolled> {
  return change(ctx, enrollmentId, async (tx, { enrollment }) => {
    const pauseReason = may(tx, 'manageEnrollments') ? 'STAFF' : 'CUSTOMER';
    if (enrollment.status !== 'PAUSED')
      await moveEnrollment(tx, enrollment, 'PAUSED', { pauseReason });
    else if (pauseReason === 'STAFF' && enrollment.pauseReason !== 'STAFF') {
      enrollment.pauseReason = pauseReason;
      await tell(tx, enrollment, 'pause.takenOver');
    }
    return [];
  });
}

/** Ends a pause, and takes back an ending that has not yet come. */
export function resumeEnrollment(ctx: Context, enrollmentId: string): Promise<Enrolled> {
  return change(ctx, enrollmentId, async (tx, standing) => {
    const { enrollment } = standing;
    const hasEnded = enrollment.endsAt && enrollment.endsAt <= tx.clock.now();
    demandStatus(
      hasEnded ? { ...enrollment, status: 'TERMINATED' } : enrollment,
      ['ACTIVE', 'PAUSED'],
      'be resumed',
    );
    if (enrollment.pauseReason === 'STAFF') demand(tx, 'manageEnrollments');
    if (enrollment.endsAt) {
      enrollment.endsAt = null;
      await tell(tx, enrollment, 'end.withdrawn');
    }
    if (enrollment.status === 'ACTIVE') return [];
    if (await askAdapter(tx, standing, (actions) => actions.isOverdue()))
      throw new WaypostError(
        'INVALID_STATUS',
        'This enrollment has an overdue order. Pay that first.',
        { field: 'enrollmentId' },
      );
    await resume(tx, standing);
    return advance(tx, standing);
  });
}

/** Staff vouch for it: it starts without its first payment. */
export function activateEnrollment(ctx: Context, enrollmentId: string): Promise<Enrolled> {
  return change(ctx, enrollmentId, async (tx, standing) => {
    const { enrollment, periods } = standing;
    demandStatus(enrollment, ['INITIAL', 'ACTIVE'], 'be activated');
    if (!enrollment.onAccount) await tell(tx, enrollment, 'onAccount');
    enrollment.onAccount = true;
    const [first] = periods;
    if (enrollment.status === 'INITIAL' && first) {
      // Or its hold would run out, and leave the period neither billed nor covered.
      if (first.orderId && first.order?.status === 'PENDING')
        first.order = await confirmOrder(tx, first.orderId);
      await moveEnrollment(tx, enrollment, 'ACTIVE');
    }
    return advance(tx, standing);
  });
}

export const planChange = z
  .object({
    productId: id.optional().describe('The plan. Default: the present one, at its present terms.'),
    quantity: quantity.optional().describe('How many. Default: as now.'),
  })
  .meta({ title: 'PlanChangeInput' });

/** From the next period on. A later change replaces it. */
export function changePlan(
  ctx: Context,
  enrollmentId: string,
  input: z.input<typeof planChange>,
): Promise<Enrolled> {
  const wanted = parse(planChange, input);
  return change(ctx, enrollmentId, async (tx, { enrollment }) => {
    demandStatus(enrollment, ['ACTIVE', 'PAUSED'], 'change its plan');
    const wish = {
      ...enrollment,
      productId: wanted.productId ?? enrollment.productId,
      quantity: wanted.quantity ?? enrollment.quantity,
    };
    const plan = await planOnSale(tx, wish, nextStartOf(enrollment), 'productId');
    // Paying afterwards is credit, which only staff can give.
    if (
      plan.usageCalculationType === 'METERED' &&
      agreedPlanOf(enrollment).usageCalculationType !== 'METERED'
    )
      demand(tx, 'manageEnrollments');
    Object.assign(enrollment, { nextProductId: wish.productId, nextQuantity: wish.quantity });
    await tell(tx, enrollment, 'plan.scheduled');
    return [];
  });
}
