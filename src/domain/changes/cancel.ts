import type { Order, Refund } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { convert, decimal, isRecord, parse, storable } from '../../platform/input.ts';
import { least, toMajor, toMinor } from '../../platform/money.ts';
import { may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit, silence } from '../events/emit.ts';
import { adjustmentsOf } from '../orders/adjustments.ts';
import { endOrder, reasonIn } from '../orders/decide-order.ts';
import { withOrder } from '../orders/locks.ts';
import { snapshotOf } from '../orders/order-snapshot.ts';
import { cancellationPolicyOf, demandAllowed, feeByPolicy } from '../orders/policies.ts';
import { timelineOf } from '../orders/timeline.ts';
import { paymentsOf, refundsOf, refundsUnderWay } from '../payments/find-payments.ts';
import { returnsToCertificate, spentOfPurchase } from '../payments/gift-certificates.ts';
import { reserveRefund } from '../payments/refund-books.ts';
import { sendRefunds } from '../payments/send-refunds.ts';
import { demandNoCertificate } from './price-steps.ts';

/**
 * Whoever changes an order's address can open its change link. So where that was done by someone
 * who may not refund, a cancellation there leaves the refund to someone who may.
 */
export async function needsStaff(tx: Context, { id }: Order): Promise<boolean> {
  if (may(tx, 'refund') || tx.actor.kind === 'apiKey') return false;
  return (await timelineOf(tx, id)).some(
    ({ data }) => isRecord(data) && data.refundsNeedStaff === true,
  );
}

/**
 * Reserves the refund of `amount` on a locked row that is cancelled. What came through a provider
 * or a gift certificate goes back that way; staff are told of the rest. Returns the refunds to send.
 */
export async function giveBack(
  tx: Context,
  order: Order,
  amount: bigint,
  { reason, silent = false }: { reason?: string; silent?: boolean } = {},
): Promise<Refund[]> {
  const { id: orderId, currency } = order;
  let left = amount;
  const refunds: Refund[] = [];
  const payments = (await needsStaff(tx, order)) ? [] : await paymentsOf(tx, orderId);
  for (const payment of payments.toReversed()) {
    if (!payment.provider && !(await returnsToCertificate(tx, payment))) continue;
    const part = least(left, payment.amount - payment.refunded);
    if (part > 0n)
      refunds.push(
        await reserveRefund(tx, payment, part, { reason: convert(reason, storable), silent }),
      );
    left -= part;
  }
  if (left > 0n)
    await emit(tx, 'PAYMENT_REFUND_DUE', {
      orderId,
      refundDue: toMajor(left, currency),
      currency,
      cancelled: true,
      ...silence(!silent),
    });
  return refunds;
}

/** Cancels a locked row, and gives back all but `fee`. Returns the refunds to send. */
export async function cancelWithRefund(
  tx: Context,
  order: Order,
  { fee = 0n, reason, eventData }: { fee?: bigint; reason?: string; eventData?: EventData },
): Promise<Refund[]> {
  const { currency } = order;
  const underWay = refundsUnderWay(await refundsOf(tx, order.id));
  const left = order.paid - least(order.paid, fee + underWay);
  const amounts = { fee: toMajor(fee, currency), refund: toMajor(left, currency), currency };
  await endOrder(tx, order, {
    reason: reason ?? null,
    fee,
    eventData: { ...eventData, ...amounts, reason },
  });
  return giveBack(tx, order, left, { reason, silent: eventData?.silent === true });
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

export interface CancelArguments {
  id: string;
  reason?: string | null;
  fee?: string | null;
  byPolicy?: boolean | null;
  notify?: boolean | null;
}

/** What staff's cancellation adds to the order's fee. A repeat adds nothing. */
export async function feeAsked(ctx: Context, order: Order, args: CancelArguments): Promise<bigint> {
  const { currency, total, paid, status } = order;
  const given = parse(decimal.optional(), args.fee, 'fee');
  if (given && args.byPolicy) throw invalid('fee', 'cannot stand beside byPolicy.');
  const fee = toMinor(given ?? '0', currency, 'fee');
  if (fee > 0n) await demandNoCertificate(ctx, order, 'fee');
  if (fee > total) throw invalid('fee', `is more than the total of ${toMajor(total, currency)}.`);
  if (fee > 0n && status === 'DRAFT') throw invalid('fee', 'cannot be kept of a draft.');

  if (status === 'CANCELLED') {
    const first = adjustmentsOf(order).find(({ kind }) => kind === 'CANCELLATION');
    if (!first) return fee;
    if (!given || first.amount === fee) return 0n;
    const message = 'This order was cancelled with another fee. Change that with adjustOrder.';
    throw new WaypostError('INVALID_STATUS', message, { field: 'fee', status });
  }
  // What a gift certificate has paid for cannot be owed back to its buyer.
  const spent = await spentOfPurchase(ctx, order);
  if (spent !== undefined) return least(spent, least(paid, total));
  return args.byPolicy ? feeByPolicy(await snapshotOf(ctx, order), ctx.clock.now()) : fee;
}

/** For staff. It moves no money: what is paid beyond the fee shows as due back. */
export function cancelOrder(ctx: Context, args: CancelArguments): Promise<Order> {
  const reason = reasonIn(args.reason);
  return withOrder(ctx, args.id, async (tx, order) => {
    const fee = await feeAsked(tx, order, args);
    return endOrder(tx, order, { reason, fee, eventData: silence(args.notify) });
  });
}
