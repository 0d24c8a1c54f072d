// A certificate comes with an order, as one that is bought here does. That order is paid, and is for
// what is left on the certificate, since that is all that is still owed.

import { addDays } from '../../../platform/calendar.ts';
import { newId } from '../../../platform/crypto.ts';
import { headingKey } from '../../../platform/csv/columns.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import { convert } from '../../../platform/input.ts';
import { greatest } from '../../../platform/money.ts';
import { todayOf } from '../../context/context.ts';
import { articleRow } from '../../orders/article-row.ts';
import { newOrder } from '../../orders/new-order.ts';
import { giftCertificateName } from '../../payments/gift-certificates.ts';
import { importKeyOf } from '../orders/index-orders.ts';
import { readBuyer, readLanguage, readReferences } from '../orders/read-buyer.ts';
import { importedPayment } from '../orders/read-payments.ts';
import type { RecordReading } from '../orders/reading.ts';
import { momentIn } from '../orders/reading.ts';
import type { RecordRows } from '../orders/record-rows.ts';
import type { ImportedOrder } from '../orders/write-orders.ts';
import { importedColumns, importedNote } from '../orders/write-orders.ts';
import { CERTIFICATE } from './columns.ts';

const SHORTEST = 4;
const HARD_TO_GUESS = 8;

/** As it is written, since its holder has it on paper. */
export function codeIn({ rows, remarks }: RecordReading): string {
  const code = rows.get(CERTIFICATE.code, 'Case and punctuation do not tell codes apart.') ?? '';
  const { length } = headingKey(code);
  if (length < SHORTEST)
    throw rows.misfit(CERTIFICATE.code, `must have at least ${SHORTEST} letters or digits.`);
  if (length < HARD_TO_GUESS) remarks.push('Its code is short, so others might guess it.');
  return code;
}

function statusIn(rows: RecordRows): 'OPEN' | 'USED' | 'EXPIRED' {
  const given = rows.get(CERTIFICATE.status) ?? 'active';
  const word = headingKey(given);
  if (/^(active|valid|issued|enabled|open|unused|unredeemed|available)$/.test(word)) return 'OPEN';
  if (/^part(ial|ially|ly)(used|redeemed)?$/.test(word)) {
    if (rows.rowWith(CERTIFICATE.balance) ?? rows.rowWith(CERTIFICATE.spent)) return 'OPEN';
    throw rows.misfit(CERTIFICATE.balance, 'is required, as some of it has been spent.');
  }
  if (/^((fully)?(used|redeemed)|void(ed)?|cancell?ed|disabled|inactive|refunded)$/.test(word))
    return 'USED';
  if (word === 'expired') return 'EXPIRED';
  throw rows.misfit(
    CERTIFICATE.status,
    `${quoted(given)} is not known. Write active, used or expired.`,
  );
}

function amountsIn(
  { rows, remarks }: RecordReading,
  currency: string,
): { amount: bigint; balance: bigint } {
  const [value, left, spent] = [CERTIFICATE.value, CERTIFICATE.balance, CERTIFICATE.spent].map(
    (it) => rows.amount(it, currency),
  );
  const amount = value ?? convert(left, (it) => it + (spent ?? 0n));
  if (amount === undefined) throw rows.misfit(CERTIFICATE.balance, 'is required.');
  const balance = left ?? amount - (spent ?? 0n);
  if (balance < 0n) throw rows.misfit(CERTIFICATE.spent, 'is more than its value.');
  if (statusIn(rows) === 'USED') {
    if (left) remarks.push('Its status says that it is used or void, so nothing is left on it.');
    return { amount, balance: 0n };
  }
  if ((left ?? spent) === undefined)
    remarks.push('It has no balance, so all of its value is left.');
  // One that was topped up is worth what is on it.
  return { amount: greatest(amount, balance), balance };
}

export function planCertificate(reading: RecordReading, code: string): ImportedOrder {
  const { ctx, rows, now } = reading;
  const currency = rows.get(CERTIFICATE.currency) ?? ctx.workspace.currency;
  const { amount, balance } = amountsIn(reading, currency);
  const issuedAt =
    momentIn(reading, rows.rowWith(CERTIFICATE.issuedAt), CERTIFICATE.issuedAt) ?? now;
  const recipientName = rows.get(CERTIFICATE.recipientName) ?? null;
  const buyer = {
    client: readBuyer(rows, recipientName),
    language: readLanguage(reading),
    externalReferences: readReferences(rows),
    status: 'CONFIRMED' as const,
  };
  const order = {
    ...newOrder(ctx, buyer, { total: balance, currency }),
    ...importedColumns(reading, importKeyOf(ctx, 'certificate', code), issuedAt),
    paid: balance,
    fullyPaidAt: issuedAt,
  };
  const lapsedOn = statusIn(rows) === 'EXPIRED' ? addDays(todayOf(ctx), -1) : null;
  const note = rows.get(CERTIFICATE.note);
  return {
    order,
    participants: [],
    bookings: [articleRow(order.id, giftCertificateName(ctx), balance)],
    // It is no day's takings: how much came in, and how, is in the old system's books.
    payments: balance > 0n ? [{ ...importedPayment(reading, order, balance), paidAt: now }] : [],
    refunds: [],
    notes: note ? [importedNote(reading, order.id, note, false)] : [],
    certificate: {
      id: newId(),
      workspaceId: order.workspaceId,
      sandbox: false,
      orderId: order.id,
      code,
      amount,
      balance,
      currency,
      recipientName,
      message: rows.get(CERTIFICATE.message) ?? null,
      issuedAt,
      expiresOn: rows.get(CERTIFICATE.expiresOn) ?? lapsedOn,
    },
  };
}
