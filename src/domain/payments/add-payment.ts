// Money that has arrived. Every kind of payment is entered here.

import { newId } from '../../platform/crypto.ts';
import type { Order, Payment } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import type { Context } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { followPaidOrder } from '../enrollments/advance.ts';
import { wouldOverdrawPass } from '../enrollments/passes.ts';
import { emit } from '../events/emit.ts';
import { holdOrder } from '../orders/hold-order.ts';
import type { SeenOrder } from '../orders/locks.ts';
import { holdEnd } from '../orders/new-order.ts';
import { type Settlement, settlementOf } from '../orders/settle-order.ts';
import { balanceOf, isVoid } from '../orders/status.ts';
import { rebalanceCertificate } from './certificate-balance.ts';
import { writePayment } from './write-payment.ts';

export type NewPayment = Pick<Payment, 'amount' | 'method'> &
  Partial<Omit<Payment, 'id' | 'workspaceId' | 'orderId' | 'currency' | 'refunded' | 'paidAt'>>;

export interface Paid {
  order: Order;
  payment: Payment;
}

async function canStillTravel(tx: Context, { id, departureId }: Order): Promise<boolean> {
  if (!departureId) return true;
  if (await wouldOverdrawPass(tx, id, departureId)) return false;
  const { startsAt, closed, archivedAt, trip } = await requireDeparture(tx, departureId);
  return startsAt > tx.clock.now() && !closed && !archivedAt && !trip.archivedAt;
}

/** Takes an expired order's places again, if they are all free. Its price stands in any case. */
async function revive(tx: Context, expired: Order, withPromoUse = true): Promise<Order> {
  if (!(await canStillTravel(tx, expired))) return expired;
  const data = {
    status: 'PENDING',
    expired: false,
    cancelReason: null,
    expiresAt: holdEnd(tx),
    promoCodeId: withPromoUse ? undefined : null,
  } as const;
  try {
    return await separately(tx, async () => {
      const order = await tx.db.order.update({ where: { id: expired.id }, data });
      await holdOrder(tx, order);
      return order;
    });
  } catch (error) {
    if (hasCode(error, 'PROMO_CODE_USED_UP')) return revive(tx, expired, false);
    if (hasCode(error, 'SOLD_OUT', 'SEAT_TAKEN')) return expired;
    throw error;
  }
}

/** A gift certificate exists once its order is paid in full. */
async function issueGiftCertificate(tx: Context, { id: orderId }: Order): Promise<void> {
  const [issued] = await tx.db.$queryRaw<{ id: string }[]>`
    UPDATE "GiftCertificate" SET balance = amount, "issuedAt" = ${tx.clock.now()}
    WHERE "orderId" = ${orderId}::uuid AND "issuedAt" IS NULL RETURNING id`;
  if (issued) await emit(tx, 'GIFT_CERTIFICATE_CREATED', { orderId, giftCertificateId: issued.id });
}

function paymentRow({ clock }: Context, order: Order, fields: NewPayment): Payment {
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
    maskedCard: fields.maskedCard ?? null,
    idempotencyKey: fields.idempotencyKey ?? null,
    paidAt: clock.now(),
  };
}

/** `standing` is the order as it was `before`, or revived. */
function consequencesOf(payment: Payment, before: Order, standing: Order): Settlement {
  const { id: paymentId, orderId, amount, currency, method, provider, paidAt } = payment;
  const eventData = { orderId, paymentId, amount: toMajor(amount, currency), currency };
  const credited = { ...standing, paid: standing.paid + amount };
  const { order, events } = settlementOf(before, credited, paidAt, eventData);
  const name = provider ? 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' : 'PAYMENT_RECORDED';
  events.unshift([name, { ...eventData, method }]);
  if (before.expired && order.status === 'PENDING')
    events.push(['ORDER_PENDING', { orderId, status: 'PENDING' }]);
  const surplus = -balanceOf(order);
  if (surplus > 0n && (provider || order.expired)) {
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
  { holdsForGood = false } = {},
): Promise<Paid> {
  const payment = paymentRow(tx, before, fields);
  const standing = before.expired ? await revive(tx, before) : before;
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
