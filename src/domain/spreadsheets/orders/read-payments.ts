// What was paid and given back. No provider knows of it here, so it all counts as by hand.

import { newId } from '../../../platform/crypto.ts';
import type { Row } from '../../../platform/csv/row.ts';
import type { Order, Payment, Refund } from '../../../platform/database/client.ts';
import { greatest, least, sum, toMajor } from '../../../platform/money.ts';
import { isVoid } from '../../orders/status.ts';
import { paymentRow } from '../../payments/add-payment.ts';
import { MONEY, PAYMENT, REFUND } from './money-columns.ts';
import type { PaymentWord } from './read-status.ts';
import { readStanding } from './read-status.ts';
import type { RecordReading } from './reading.ts';
import { momentIn } from './reading.ts';
import { amountIn, Misfit } from './record-rows.ts';

export interface FileMoney {
  payments: Payment[];
  refunds: Refund[];
  /** What a refund has taken off the price of an order that stands. */
  reduction: bigint;
}

const UNNAMED = 'Imported';

/** `row` has its day and its method. One with no day is dated as its order is. */
export function importedPayment(
  reading: RecordReading,
  order: Order,
  amount: bigint,
  row?: Row,
): Payment {
  const payment = paymentRow(reading.ctx, order, {
    amount,
    method: row?.get(PAYMENT.method) ?? UNNAMED,
    reference: row?.get(PAYMENT.reference),
    paidAt: momentIn(reading, row, PAYMENT.at) ?? order.createdAt,
    isImported: true,
  });
  return { ...payment, actorId: null, recordedAt: reading.now };
}

/** Takes it off the latest payments that have anything left. */
function refundsOf(
  reading: RecordReading,
  payments: Payment[],
  amount: bigint,
  row: Row,
): Refund[] {
  let left = amount;
  const refunds = payments.toReversed().flatMap((payment): Refund[] => {
    const part = least(left, payment.amount - payment.refunded);
    if (part === 0n) return [];
    left -= part;
    payment.refunded += part;
    const { id: paymentId, workspaceId, orderId, currency } = payment;
    const at = momentIn(reading, row, REFUND.at) ?? payment.paidAt;
    const method = row.get(REFUND.method) ?? payment.method;
    return [
      {
        ...SETTLED,
        id: newId(),
        workspaceId,
        orderId,
        paymentId,
        amount: part,
        currency,
        method,
        createdAt: at,
        refundedAt: at,
      },
    ];
  });
  if (left > 0n) throw new Misfit(row, REFUND.amount, 'is more than was paid.');
  return refunds;
}

const SETTLED = {
  kind: 'REFUND',
  status: 'SUCCEEDED',
  unbooked: 0n,
  reason: null,
  externalId: null,
  error: null,
  idempotencyKey: null,
  unsent: false,
  doubtReported: false,
  silent: true,
  isCredit: false,
  actorId: null,
  checkAt: null,
} as const;

/** A payment or a refund to a row. */
function itemised(reading: RecordReading, order: Order): FileMoney {
  const { rows } = reading;
  const money: FileMoney = { payments: [], refunds: [], reduction: 0n };
  for (const row of rows.all) {
    const [paid, back] = [PAYMENT.amount, REFUND.amount].map((it) =>
      amountIn(row, it, order.currency),
    );
    if (paid) money.payments.push(importedPayment(reading, order, paid, row));
    if (back) money.refunds.push(...refundsOf(reading, money.payments, back, row));
  }
  const net = sum(money.payments.map((it) => it.amount - it.refunded));
  const stated = rows.amount(MONEY.paid, order.currency) ?? net;
  if (stated === net || stated === sum(money.payments.map((it) => it.amount))) return money;
  throw rows.misfit(
    MONEY.paid,
    `differs from the ${toMajor(net, order.currency)} that the payments come to.`,
  );
}

/** What came in before any refund. Systems differ on whether "Paid" is that, or what is left. */
function receivedOf(
  { rows, remarks }: RecordReading,
  order: Order,
  refunded: bigint,
  standing?: PaymentWord,
): bigint {
  const { total, currency } = order;
  const paid = rows.amount(MONEY.paid, currency);
  const balance = isVoid(order) ? undefined : rows.amount(MONEY.balance, currency);
  if (paid === undefined) {
    if (balance !== undefined && balance > total)
      throw rows.misfit(MONEY.balance, 'is more than the total.');
    if (balance !== undefined) return total - balance;
    if (standing === 'PART')
      throw rows.misfit(MONEY.paid, 'is required, as its status does not say how much.');
    if (standing) return standing === 'UNPAID' ? 0n : total;
    if (refunded === 0n && total > 0n && !isVoid(order))
      remarks.push('The file does not say what is paid, so all of the total is owed.');
    return refunded;
  }
  if (refunded === 0n) {
    if (balance === undefined || balance === greatest(total - paid, 0n)) return paid;
    throw rows.misfit(
      MONEY.balance,
      `is not the ${toMajor(total - paid, currency)} that the total less what is paid leaves.`,
    );
  }
  if (paid < refunded || paid + refunded === total) return paid + refunded;
  if (paid === total || paid === refunded || paid - refunded === order.cancellationFee) return paid;
  throw rows.misfit(
    MONEY.paid,
    `may be before or after the refund. Give what came in as "${PAYMENT.amount.title}", and the refund as "${REFUND.amount.title}".`,
  );
}

export function readPayments(reading: RecordReading, order: Order): FileMoney {
  const { rows } = reading;
  if (rows.rowWith(PAYMENT.amount)) return itemised(reading, order);
  const standing = readStanding(rows);
  const stated =
    rows.amount(MONEY.refunded, order.currency) ?? rows.amount(REFUND.amount, order.currency);
  const received = receivedOf(reading, order, stated ?? 0n, standing);
  const refunded =
    stated ?? (standing === 'REFUNDED' ? greatest(received - order.cancellationFee, 0n) : 0n);
  const row = rows.rowWith(PAYMENT.at) ?? rows.rowWith(PAYMENT.method) ?? rows.first;
  const payments = received > 0n ? [importedPayment(reading, order, received, row)] : [];
  const refunds = refundsOf(reading, payments, refunded, rows.rowWith(REFUND.at) ?? rows.first);
  // Who paid in full and got some back owes nothing.
  const isSettled = !isVoid(order) && received >= order.total;
  return {
    payments,
    refunds,
    reduction: isSettled ? greatest(order.total - received + refunded, 0n) : 0n,
  };
}
