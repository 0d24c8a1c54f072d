// Money that has arrived. Every kind of payment is entered here.

import { newId } from '../../platform/crypto.ts';
import type { Order, Payment } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import { staffIdOf } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { followPaidOrder } from '../enrollments/advance.ts';
import { emit } from '../events/emit.ts';
import type { SeenOrder } from '../orders/locks.ts';
import { type Settlement, settlementOf } from '../orders/settle-order.ts';
import { balanceOf, isVoid } from '../orders/status.ts';
import { rebalanceCertificate } from './certificate-balance.ts';
import { writePayment } from './write-payment.ts';

type Derived =
  'id' | 'workspaceId' | 'orderId' | 'currency' | 'refunded' | 'actorId' | 'recordedAt';

export type NewPayment = Pick<Payment, 'amount' | 'method'> & Partial<Omit<Payment, Derived>>;

export interface Paid {
  order: Order;
  payment: Payment;
}

/** A gift certificate exists once its order is paid in full. */
async function issueGiftCertificate(tx: Context, { id: orderId }: Order): Promise<void> {
  const [issued] = await tx.db.$queryRaw<{ id: string }[]>`
    UPDATE "GiftCertificate" SET balance = amount, "issuedAt" = ${tx.clock.now()}
    WHERE "orderId" = ${orderId}::uuid AND "issuedAt" IS NULL RETURNING id`;
  if (issued) await emit(tx, 'GIFT_CERTIFICATE_CREATED', { orderId, giftCertificateId: issued.id });
}

export function paymentRow(ctx: Context, order: Order, fields: NewPayment): Payment {
  const recordedAt = ctx.clock.now();
  return {
    id: newId(),
    workspaceId: order.workspaceId,
    orderId: order.id,
    currency: order.currency,
    amount: fields.amount,
    refunded: 0n,
    method: fields.method,
    provider: fields.provider ?? null,
    attemptId: fields.attemptId ?? null,
    giftCertificateId: fields.giftCertificateId ?? null,
    reference: fields.reference ?? null,
    isCredit: fields.isCredit ?? false,
    isImported: fields.isImported ?? false,
    maskedCard: fields.maskedCard ?? null,
    idempotencyKey: fields.idempotencyKey ?? null,
    actorId: fields.provider ? null : staffIdOf(ctx),
    paidAt: fields.paidAt ?? recordedAt,
    recordedAt,
  };
}

/** `standing` is the order as it was `before`, or revived. */
function consequencesOf(payment: Payment, before: Order, standing: Order): Settlement {
  const { id: paymentId, orderId, amount, currency, method, provider, recordedAt } = payment;
  const eventData = { orderId, paymentId, amount: toMajor(amount, currency), currency };
  // A link asks for all that is due, and only a refund can have opened a gap since.
  const paidAsAsked = provider !== null && standing.refunded === 0n;
  const credited = { ...standing, paid: standing.paid + amount };
  const { order, events } = settlementOf(before, credited, recordedAt, eventData, paidAsAsked);
  const name = provider ? 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' : 'PAYMENT_RECORDED';
  events.unshift([name, { ...eventData, method }]);
  if (before.expired && order.status === 'PENDING')
    events.push(['ORDER_PENDING', { orderId, status: 'PENDING' }]);
  const surplus = -balanceOf(order);
  if (surplus > 0n && !order.chooseUntil && (provider || isVoid(order))) {
    const refundDue = toMajor(surplus, currency);
    events.push(['PAYMENT_REFUND_DUE', { ...eventData, refundDue, isLate: isVoid(order) }]);
  }
  return { order, events };
}

/** Whether a payment on it is a single write. Any other order must be locked for one. */
export function takesPaymentInOneWrite({ tripId, expired }: Order): boolean {
  return tripId !== null && !expired;
}

/** It is always recorded. What the order cannot take is marked for refund. */
export async function addPayment(
  tx: Context,
  before: SeenOrder,
  fields: NewPayment,
  { holdsForGood = false, standing = before }: { holdsForGood?: boolean; standing?: Order } = {},
): Promise<Paid> {
  const payment = paymentRow(tx, before, fields);
  const expiresAt = holdsForGood ? null : standing.expiresAt;
  const settlement = consequencesOf(payment, before, { ...standing, expiresAt });
  await writePayment(tx, before, payment, settlement);
  const { order } = settlement;
  if (order.tripId) return { order, payment };
  if (order.fullyPaidAt) {
    await issueGiftCertificate(tx, order);
    await followPaidOrder(tx, order.id);
  }
  await rebalanceCertificate(tx, order.id);
  return { order, payment };
}
