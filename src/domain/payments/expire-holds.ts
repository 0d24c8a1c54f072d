import type { Order } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context, Services } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withDueOrders } from '../orders/due-orders.ts';
import { hasExpired, setStatus } from '../orders/status.ts';
import { paymentsOf } from './find-payments.ts';
import { returnsToCertificate } from './gift-certificates.ts';
import { reserveRefund } from './refund-books.ts';

/** What a gift certificate paid towards the order goes back onto it. Other money is owed back. */
async function expire(tx: Context, order: Order): Promise<void> {
  const now = tx.clock.now();
  if (order.status !== 'PENDING' || !hasExpired(order, now)) return;
  const { id: orderId, currency } = order;
  const reason = 'It was not paid in time.';
  await setStatus(tx, order, 'CANCELLED', {
    columns: { expired: true, cancelReason: reason },
    eventData: { expired: true },
  });
  for (const payment of await paymentsOf(tx, orderId)) {
    const left = payment.amount - payment.refunded;
    if (left > 0n && (await returnsToCertificate(tx, payment)))
      await reserveRefund(tx, payment, left, { reason });
  }
  const { paid } = await tx.db.order.findUniqueOrThrow({ where: { id: orderId } });
  if (paid > 0n) {
    const refundDue = toMajor(paid, currency);
    await emit(tx, 'PAYMENT_REFUND_DUE', { orderId, refundDue, currency, expired: true });
  }
}

/** Cancels the orders whose holds have run out, which frees their places, seats and promo uses. */
export function expireHolds(services: Services): Promise<void> {
  return withDueOrders(services, (now) => ({ status: 'PENDING', expiresAt: { lte: now } }), expire);
}
