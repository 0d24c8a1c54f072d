import type { Order, Refund } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { convert, storable } from '../../platform/input.ts';
import { least, toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit } from '../events/emit.ts';
import { reasonIn } from '../orders/decide-order.ts';
import { withOrder } from '../orders/locks.ts';
import { snapshotOf } from '../orders/order-snapshot.ts';
import { moveOrder } from '../orders/status.ts';
import { paymentsOf, refundsOf, refundsUnderWay } from '../payments/find-payments.ts';
import { reserveRefund } from '../payments/refund-books.ts';
import { sendRefunds } from '../payments/send-refunds.ts';
import { cancellationPolicyOf, demandAllowed } from './policies.ts';

/**
 * Cancels a locked row, and reserves the refund of all but `fee`. What came through a provider or a
 * gift certificate goes back that way; staff are told of the rest. Returns the refunds to send.
 */
export async function cancelWithRefund(
  tx: Context,
  order: Order,
  { fee = 0n, reason, eventData }: { fee?: bigint; reason?: string; eventData?: EventData },
): Promise<Refund[]> {
  const { id: orderId, currency } = order;
  const underWay = refundsUnderWay(await refundsOf(tx, orderId));
  let left = order.paid - least(order.paid, fee + underWay);
  await moveOrder(tx, order, 'CANCELLED', {
    columns: { cancelReason: reason ?? null, cancellationFee: fee },
    eventData: {
      ...eventData,
      reason,
      fee: toMajor(fee, currency),
      refund: toMajor(left, currency),
      currency,
    },
  });
  const refunds: Refund[] = [];
  for (const payment of (await paymentsOf(tx, orderId)).toReversed()) {
    if (!payment.provider && !payment.giftCertificateId) continue;
    const part = least(left, payment.amount - payment.refunded);
    if (part > 0n)
      refunds.push(await reserveRefund(tx, payment, part, { reason: convert(reason, storable) }));
    left -= part;
  }
  if (left > 0n)
    await emit(tx, 'PAYMENT_REFUND_DUE', {
      orderId,
      refundDue: toMajor(left, currency),
      currency,
      cancelled: true,
    });
  return refunds;
}

/** For a customer or a partner. `seenRefund` is what they agreed to. It is safe to repeat. */
export async function cancelByPolicy(
  ctx: Context,
  orderId: string,
  { reason: why, seenRefund }: { reason?: string | null; seenRefund?: bigint } = {},
): Promise<void> {
  const reason = reasonIn(why) ?? undefined;
  const refunds = await withOrder(ctx, orderId, async (tx, order) => {
    if (order.status === 'CANCELLED') return [];
    const terms = cancellationPolicyOf(await snapshotOf(tx, order), tx.clock.now());
    demandAllowed(terms);
    if ((seenRefund ?? terms.refund) !== terms.refund) {
      const refund = toMajor(terms.refund, order.currency);
      const message = `The refund is now ${refund}. Agree to that, or keep the booking.`;
      throw new WaypostError('PRICE_CHANGED', message);
    }
    return cancelWithRefund(tx, order, { fee: terms.fee, reason });
  });
  await sendRefunds(ctx, refunds);
}
