import type { Order } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context, Services } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { moveOrder } from '../orders/status.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { paymentsOf } from './find-payments.ts';
import { reserveRefund } from './refund-books.ts';

const PAGE = 200;

/** What a gift certificate paid towards the order goes back onto it. Other money is owed back. */
async function expire(tx: Context, order: Order): Promise<void> {
  const now = tx.clock.now();
  if (order.status !== 'PENDING' || !order.expiresAt || order.expiresAt > now) return;
  const reason = 'It was not paid in time.';
  await moveOrder(tx, order, 'CANCELLED', {
    columns: { expired: true, cancelReason: reason },
    told: { expired: true },
  });
  for (const payment of await paymentsOf(tx, order.id)) {
    const left = payment.amount - payment.refunded;
    if (payment.giftCertificateId && left > 0n) await reserveRefund(tx, payment, left, { reason });
  }
  const {
    id: orderId,
    paid,
    currency,
  } = await tx.db.order.findUniqueOrThrow({
    where: { id: order.id },
  });
  if (paid > 0n) {
    const refundDue = toMajor(paid, currency);
    await emit(tx, 'PAYMENT_REFUND_DUE', { orderId, refundDue, currency, expired: true });
  }
  await tx.db.paymentAttempt.updateMany({
    where: { orderId: order.id, checkAt: { not: null } },
    data: { checkAt: now },
  });
}

/** Cancels the orders whose holds have run out, which frees their places, seats and promo uses. */
export async function expireHolds(services: Services): Promise<void> {
  for (let size = PAGE; size === PAGE; ) {
    const due = await services.db.order.findMany({
      where: { status: 'PENDING', expiresAt: { lte: services.clock.now() } },
      select: { id: true, workspaceId: true },
      take: PAGE,
    });
    for (const { id, workspaceId } of due) {
      await withOrder(await systemContextIn(services, workspaceId), id, expire);
    }
    size = due.length;
  }
}
