// Does to a locked enrollment whatever the clock says has fallen due. A repeat does nothing.

import { newId } from '../../platform/crypto.ts';
import type { Enrollment, Order } from '../../platform/database/client.ts';
import { isOutage, isPassing } from '../../platform/database/faults.ts';
import type { Context } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { endOrder } from '../orders/decide-order.ts';
import { withOrder } from '../orders/locks.ts';
import { isVoid } from '../orders/status.ts';
import { askAdapter, isOwed, type Standing } from './ask-adapter.ts';
import { billPeriod } from './bill-period.ts';
import { agreedPlanOf, nextStartOf, type PeriodView, unitOf } from './periods.ts';
import { pricedPlan } from './plan-price.ts';
import { aboutOf, moveEnrollment } from './status.ts';
import { withEnrollment } from './with-enrollment.ts';

/** In one transaction. What is left stays due, and the generator comes back for it. */
export const MAX_PERIODS = 50;

async function applyPlanChange(tx: Context, enrollment: Enrollment, start: Date): Promise<void> {
  const { nextProductId: productId, nextQuantity: quantity } = enrollment;
  if (productId === null || quantity === null) return;
  const { plan } = await pricedPlan(tx, { ...enrollment, productId, quantity }, start);
  if (unitOf(plan.billingInterval) !== unitOf(agreedPlanOf(enrollment).billingInterval))
    Object.assign(enrollment, { anchorAt: start, elapsed: 0 });
  Object.assign(enrollment, {
    productId,
    quantity,
    terms: plan,
    nextProductId: null,
    nextQuantity: null,
  });
  await emit(tx, 'ENROLLMENT_UPDATED', { ...aboutOf(enrollment), change: 'plan.changed' });
}

async function openPeriod(tx: Context, standing: Standing): Promise<Order | undefined> {
  const { enrollment, periods } = standing;
  const next = nextStartOf(enrollment);
  const isTrial = periods.length === 0 && enrollment.startsAt < next;
  if (!isTrial) await applyPlanChange(tx, enrollment, next);
  const period: PeriodView = {
    id: newId(),
    enrollmentId: enrollment.id,
    productId: enrollment.productId,
    ...(isTrial
      ? { start: enrollment.startsAt, end: next }
      : { start: next, end: nextStartOf(enrollment, 1) }),
    isTrial,
    billsAtEnd: false,
    usage: 0,
    order: null,
    orderId: null,
    dueAt: null,
  };
  if (!isTrial) enrollment.elapsed += agreedPlanOf(enrollment).billingIntervalCount;
  // A zone that skips a whole day can leave a daily period with no time in it.
  if (period.end <= period.start) return undefined;
  periods.push(period);
  await emit(tx, 'ENROLLMENT_PERIOD_STARTED', { ...aboutOf(enrollment, period), isTrial });
  const order = isTrial ? undefined : await billPeriod(tx, standing, period);
  period.billsAtEnd = !isTrial && !order;
  const { order: _, ...data } = period;
  await tx.db.period.createMany({ data });
  return order;
}

/** Bills the period that was left for its end, if that has come by `until`. */
async function closePeriod(
  tx: Context,
  standing: Standing,
  until: Date,
): Promise<Order | undefined> {
  const period = standing.periods.find(({ billsAtEnd, end }) => billsAtEnd && end <= until);
  if (!period) return undefined;
  const order =
    standing.enrollment.status === 'INITIAL' ? undefined : await billPeriod(tx, standing, period);
  period.billsAtEnd = false;
  const { id, end, orderId, dueAt } = period;
  await tx.db.period.updateMany({
    where: { id },
    data: { billsAtEnd: false, end, orderId, dueAt },
  });
  return order;
}

/** Usage so far is billed as it ends, and a first order that was never paid is cancelled. */
export async function terminate(
  tx: Context,
  standing: Standing,
  at: Date,
): Promise<Order | undefined> {
  const { enrollment, periods } = standing;
  const last = periods.at(-1);
  if (last?.billsAtEnd && at < last.end) last.end = at;
  const order = await closePeriod(tx, standing, at);
  // An order that has expired is cancelled too, so that late money cannot bring it back.
  if (
    enrollment.status === 'INITIAL' &&
    last?.orderId &&
    !['LOCKED', 'REJECTED'].includes(last.order?.status ?? '')
  )
    await withOrder(tx, last.orderId, (inner, unpaid) =>
      endOrder(inner, unpaid, { reason: 'Its enrollment was ended.' }),
    );
  Object.assign(enrollment, { endsAt: at, nextProductId: null, nextQuantity: null });
  await moveEnrollment(tx, enrollment, 'TERMINATED');
  return order;
}

/** Time in a pause is not billed: if its period has run out, the next one is anchored at now. */
export async function resume(tx: Context, { enrollment }: Standing): Promise<void> {
  const now = tx.clock.now();
  if (nextStartOf(enrollment) < now) Object.assign(enrollment, { anchorAt: now, elapsed: 0 });
  await moveEnrollment(tx, enrollment, 'ACTIVE');
}

/** Activates what has been paid for, and pauses what is overdue. */
async function followPayments(tx: Context, standing: Standing): Promise<void> {
  const { enrollment, periods, unpaid } = standing;
  const { status, pauseReason } = enrollment;
  if (status === 'INITIAL') {
    const [first] = periods;
    const isPaid = first?.order && !isOwed(first) && !isVoid(first.order);
    if (first?.isTrial || isPaid) await moveEnrollment(tx, enrollment, 'ACTIVE');
  } else if (status === 'ACTIVE' || pauseReason === 'OVERDUE') {
    const isOverdue = await askAdapter(tx, standing, (actions) => actions.isOverdue());
    const orderId = unpaid[0]?.orderId ?? undefined;
    if (isOverdue && status === 'ACTIVE')
      await moveEnrollment(tx, enrollment, 'PAUSED', { pauseReason: 'OVERDUE', orderId });
    if (!isOverdue && status === 'PAUSED') await resume(tx, standing);
  }
}

/** Returns the orders that it made. */
export async function advance(tx: Context, standing: Standing): Promise<Order[]> {
  const { enrollment, periods } = standing;
  const now = tx.clock.now();
  const orders: (Order | undefined)[] = [];
  enrollment.billingError = null;
  for (let opened = 0; enrollment.status !== 'TERMINATED' && opened < MAX_PERIODS; opened++) {
    const isNew = periods.length === 0;
    if (isNew && enrollment.startsAt > now) break;
    if (isNew && enrollment.onAccount && enrollment.status === 'INITIAL')
      await moveEnrollment(tx, enrollment, 'ACTIVE');
    orders.push(await closePeriod(tx, standing, now));
    const next = isNew ? enrollment.startsAt : nextStartOf(enrollment);
    // After downtime, the periods that began before the grace ran out are still billed.
    const isCatchingUp =
      enrollment.status === 'ACTIVE' && next < (standing.unpaid[0]?.dueAt ?? next) && next <= now;
    if (!isNew && !isCatchingUp) await followPayments(tx, standing);

    const { status } = enrollment;
    const start = isNew ? next : nextStartOf(enrollment);
    const endsAt = status === 'INITIAL' && !isNew ? start : enrollment.endsAt;
    if (endsAt && endsAt <= now && (endsAt <= start || status === 'PAUSED'))
      orders.push(await terminate(tx, standing, endsAt));
    else if (status !== 'PAUSED' && start <= tx.clock.now())
      orders.push(await openPeriod(tx, standing));
    else break;
  }
  return orders.flatMap((order) => order ?? []);
}

/** Called as an order is paid, so that access starts or returns in the same transaction. */
export async function followPaidOrder(tx: Context, orderId: string): Promise<void> {
  const period = await tx.db.period.findUnique({
    where: { orderId },
    select: { enrollmentId: true },
  });
  if (!period) return;
  // Money is recorded whatever an adapter does. The generator then meets the fault, and reports it.
  await separately(tx, () => withEnrollment(tx, period.enrollmentId, advance)).catch((error) => {
    if (isPassing(error) || isOutage(error)) throw error;
    return tx.db.enrollment.update({
      where: { id: period.enrollmentId },
      data: { reviewAt: tx.clock.now() },
    });
  });
}
