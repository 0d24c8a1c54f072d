// A cancelled order's money becomes a gift certificate: a refund there, and a payment of the same
// amount on a new order. Both are marked as credit, since no money moves.

import type { Order } from '../../platform/database/client.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { addCertificate } from '../checkout/buy-gift-certificate.ts';
import { restateEvents } from '../checkout/restate-events.ts';
import type { Context } from '../context/context.ts';
import { silence } from '../events/emit.ts';
import { articleRow } from '../orders/article-row.ts';
import { newOrder, sameBuyerAs } from '../orders/new-order.ts';
import { writeOrder } from '../orders/write-order.ts';
import { addPayment } from '../payments/add-payment.ts';
import { paymentsOf } from '../payments/find-payments.ts';
import { giftCertificateName, returnsToCertificate } from '../payments/gift-certificates.ts';
import { reserveRefund } from '../payments/refund-books.ts';

/**
 * For a locked row. What a certificate paid goes back onto that one. Returns the order of the new
 * certificate, if anything was left for one.
 */
export async function giveCredit(tx: Context, order: Order): Promise<Order | undefined> {
  const { currency, sandbox } = order;
  const method = wordsOf(staffOf(tx.workspace), 'lines').credit;
  let amount = 0n;
  for (const payment of await paymentsOf(tx, order.id)) {
    const left = payment.amount - payment.refunded;
    if (left === 0n) continue;
    const isCredit = !(await returnsToCertificate(tx, payment));
    await reserveRefund(tx, payment, left, isCredit ? { isCredit, method, silent: true } : {});
    if (isCredit) amount += left;
  }
  if (amount === 0n) return undefined;

  const buyer = { ...sameBuyerAs(order), status: 'CONFIRMED' as const };
  const row = { ...newOrder(tx, buyer, { total: amount, currency }), sandbox, brand: order.brand };
  const purchase = await writeOrder(tx, {
    order: row,
    bookings: [articleRow(row.id, giftCertificateName(tx), amount)],
    participants: [],
    claims: [],
    seats: [],
    // The certificate's own mail says all.
    eventData: silence(false),
  });
  await addCertificate(tx, purchase);
  await addPayment(tx, purchase, { amount, method, reference: order.code, isCredit: true });
  await restateEvents(tx, purchase.id);
  return purchase;
}
