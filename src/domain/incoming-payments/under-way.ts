// A payment that the customer has made, and that a bank has yet to carry out.

import { after, DAY, HOUR } from '../../platform/clock.ts';
import type { Order, PaymentAttempt } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { followPaidOrder } from '../enrollments/advance.ts';
import { emit, silence } from '../events/emit.ts';
import { isVoid, reviewLinksSoon } from '../orders/status.ts';
import { revived } from './revive-order.ts';

const LONGEST_WAIT = 14 * DAY;
/** How long a customer has to pay some other way, once it has failed. */
const SECOND_CHANCE = DAY;

export const waitEndOf = ({ expiresAt }: PaymentAttempt): Date => after(expiresAt, LONGEST_WAIT);

/** No hold outlasts the departure. */
function holdEndFor({ startsAt }: Order, attempt: PaymentAttempt): Date {
  const end = waitEndOf(attempt);
  return startsAt && startsAt < end ? startsAt : end;
}

/** The order is locked. One that has just expired takes its places again, as for a late payment. */
export async function beginWait(
  tx: Context,
  locked: Order,
  attempt: PaymentAttempt,
): Promise<void> {
  const { id: attemptId, orderId, amount, currency } = attempt;
  if (attempt.status === 'UNDER_WAY' || tx.clock.now() >= waitEndOf(attempt)) return;
  const order = await revived(tx, locked);
  const end = holdEndFor(order, attempt);
  const expiresAt = order.expiresAt && order.expiresAt < end ? end : undefined;
  await tx.db.order.update({
    where: { id: orderId },
    data: { expiresAt, underWay: { increment: amount } },
  });
  await reviewLinksSoon(tx, orderId);
  const data = { status: 'UNDER_WAY', checkAt: after(tx.clock.now(), HOUR) } as const;
  await tx.db.paymentAttempt.update({ where: { id: attemptId }, data });
  const eventData = { orderId, attemptId, amount: toMajor(amount, currency), currency };
  if (locked.expired && !order.expired)
    await emit(tx, 'ORDER_PENDING', { orderId, status: 'PENDING', ...silence(false) });
  await emit(tx, 'PAYMENT_UNDER_WAY', { ...eventData, isAwaited: !isVoid(order) });
}

/** For an attempt that was under way, and has just been paid or has failed. */
export async function endWait(tx: Context, attempt: PaymentAttempt): Promise<void> {
  const where = { id: attempt.orderId };
  const data = { underWay: { decrement: attempt.amount } };
  const order = await tx.db.order.update({ where, data });
  // Only the hold that the wait gave is cut short, and not one that staff have set.
  const end = holdEndFor(order, attempt);
  const isHeldForIt = order.underWay === 0n && order.expiresAt?.getTime() === end.getTime();
  const expiresAt = after(tx.clock.now(), SECOND_CHANCE);
  if (isHeldForIt && expiresAt < end) await tx.db.order.update({ where, data: { expiresAt } });
  if (!order.tripId) await followPaidOrder(tx, order.id);
}
