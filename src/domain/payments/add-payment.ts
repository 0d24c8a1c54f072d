// Money that has arrived. Every kind of payment is entered here, on an order that is locked.

import type { Order, Payment, Prisma } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import type { Context } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { followPaidOrder } from '../enrollments/advance.ts';
import { wouldOverdrawPass } from '../enrollments/passes.ts';
import { emit } from '../events/emit.ts';
import { holdOrder } from '../orders/hold-order.ts';
import { holdEnd } from '../orders/new-order.ts';
import { settleOrder } from '../orders/settle-order.ts';
import { balanceOf, isVoid } from '../orders/status.ts';
import { rebalanceCertificate } from './certificate-balance.ts';

export type NewPayment = Omit<
  Prisma.PaymentUncheckedCreateInput,
  'workspaceId' | 'orderId' | 'currency' | 'paidAt' | 'amount'
> & {
  amount: bigint;
};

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

/** A gift certificate exists once its order is paid in full, and follows it after. */
async function issueGiftCertificate(tx: Context, { id: orderId }: Order): Promise<void> {
  const [issued] = await tx.db.$queryRaw<{ id: string }[]>`
    UPDATE "GiftCertificate" SET balance = amount, "issuedAt" = ${tx.clock.now()}
    WHERE "orderId" = ${orderId}::uuid AND "issuedAt" IS NULL RETURNING id`;
  if (issued) await emit(tx, 'GIFT_CERTIFICATE_CREATED', { orderId, giftCertificateId: issued.id });
  else await rebalanceCertificate(tx, orderId);
}

/** It is always recorded. What the order cannot take is marked for refund. */
export async function addPayment(tx: Context, before: Order, fields: NewPayment): Promise<Paid> {
  const { id: orderId, workspaceId, currency } = before;
  const payment = await tx.db.payment.create({
    data: { ...fields, workspaceId, orderId, currency, paidAt: tx.clock.now() },
  });
  let order = await tx.db.order.update({
    where: { id: orderId },
    data: { paid: { increment: payment.amount } },
  });
  if (order.expired) order = await revive(tx, order);

  const told = {
    orderId,
    paymentId: payment.id,
    amount: toMajor(payment.amount, currency),
    currency,
  };
  const surplus = -balanceOf(order);
  const event = payment.provider ? 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' : 'PAYMENT_RECORDED';
  await emit(tx, event, { ...told, method: payment.method });
  order = await settleOrder(tx, before, order, told);
  if (before.expired && order.status === 'PENDING')
    await emit(tx, 'ORDER_PENDING', { orderId, status: 'PENDING' });
  if (surplus > 0n && (payment.provider || order.expired)) {
    await emit(tx, 'PAYMENT_REFUND_DUE', {
      ...told,
      refundDue: toMajor(surplus, currency),
      isLate: isVoid(order),
    });
  }
  if (!order.tripId && order.fullyPaidAt) {
    await issueGiftCertificate(tx, order);
    await followPaidOrder(tx, orderId);
  }
  return { order, payment };
}
