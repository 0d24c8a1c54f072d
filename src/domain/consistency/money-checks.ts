// Amounts in findings are in minor units, as they are stored.
import { after } from '../../platform/clock.ts';
import { Prisma } from '../../platform/database/client.ts';
import { DOUBT_LIMIT } from '../payments/send-refunds.ts';
import type { Checks } from './check.ts';

const { sql } = Prisma;

export const MONEY_CHECKS: Checks = {
  'order-books': {
    problem: "An order's paid or refunded amount differs from its payments and refunds.",
    advice: "Compare them with the provider's statement, and correct the rows that are wrong.",
    faults: () => sql`
      SELECT id AS "orderId", code, paid, refunded, payments, refunds FROM (
        SELECT id, code, paid, refunded,
          coalesce(p.sum, 0) AS payments, coalesce(r.sum, 0) AS refunds
        FROM "Order"
        LEFT JOIN (SELECT "orderId" AS id, sum(amount) FROM "Payment" GROUP BY 1) p USING (id)
        LEFT JOIN (
          SELECT "orderId" AS id, sum(amount) FROM "Refund" WHERE status = 'SUCCEEDED' GROUP BY 1
        ) r USING (id)
      ) books WHERE paid <> payments - refunds OR refunded <> refunds`,
  },
  'order-totals': {
    problem: "An order's total or fee differs from its lines and adjustments.",
    advice: 'Compare them with its timeline, and correct the rows that are wrong.',
    faults: () => sql`
      SELECT id AS "orderId", code, total, lines, adjusted, "cancellationFee", fee
      FROM "Order"
      JOIN (SELECT "orderId" AS id, sum(total) AS lines FROM "Booking" GROUP BY 1) b USING (id),
      LATERAL (
        SELECT coalesce(sum(amount) FILTER (WHERE kind <> 'CANCELLATION'), 0) AS adjusted,
          coalesce(sum(amount) FILTER (WHERE kind = 'CANCELLATION'), 0) AS fee
        FROM jsonb_to_recordset(adjustments) AS a(kind text, amount bigint, "reversedAt" text)
        WHERE "reversedAt" IS NULL
      ) a WHERE total <> lines + adjusted OR "cancellationFee" <> fee`,
  },

  'payment-books': {
    problem: "A payment's refunded amount differs from its refunds that have not failed.",
    advice: 'Set "Payment".refunded to their sum.',
    faults: () => sql`
      SELECT p.id AS "paymentId", p."orderId", p.refunded, coalesce(sum(r.amount), 0) AS refunds
      FROM "Payment" p LEFT JOIN "Refund" r ON r."paymentId" = p.id AND r.status <> 'FAILED'
      GROUP BY p.id HAVING p.refunded <> coalesce(sum(r.amount), 0)`,
  },
  'payment-links': {
    problem: 'A payment link and its payment disagree on whether it is paid, or on the amount.',
    advice: 'Look its reference up at the provider. Enter missing money with recordPayment.',
    faults: () => sql`
      SELECT a."orderId", a.reference, a.status, a.amount, p.amount AS payment
      FROM "PaymentAttempt" a LEFT JOIN "Payment" p ON p."attemptId" = a.id
      WHERE p.amount IS DISTINCT FROM CASE a.status WHEN 'PAID' THEN a.amount END`,
  },
  'payments-under-way': {
    problem: 'What an order has under way differs from its payment links that are UNDER_WAY.',
    advice: 'Set "Order"."underWay" to their sum.',
    faults: () => sql`
      SELECT id AS "orderId", code, "underWay", coalesce(a.sum, 0) AS links
      FROM "Order" LEFT JOIN (
        SELECT "orderId" AS id, sum(amount) FROM "PaymentAttempt"
        WHERE status = 'UNDER_WAY' GROUP BY 1
      ) a USING (id) WHERE "underWay" <> coalesce(a.sum, 0)`,
  },
  'refunds-in-doubt': {
    problem: 'A refund has had no answer from its provider.',
    advice: 'Look it up at the provider, and end it with resolveRefund.',
    faults: (now) => sql`
      SELECT id AS "refundId", "orderId", amount, currency, NOT unsent AS sent, error
      FROM "Refund" WHERE status = 'PENDING' AND (unsent OR error IS NOT NULL)
        AND "externalId" IS NULL AND "createdAt" < ${after(now, -DOUBT_LIMIT)}`,
  },
  'gift-certificates': {
    problem: "A gift certificate's balance differs from what was paid for it, less what is spent.",
    advice: 'Set "GiftCertificate".balance to its worth.',
    faults: () => sql`
      SELECT * FROM (
        SELECT c.id AS "giftCertificateId", balance,
          greatest(least(c.amount, coalesce(bought.sum, 0)) - coalesce(spent.sum, 0), 0) AS worth
        FROM "GiftCertificate" c,
          LATERAL (SELECT sum(amount - refunded) FROM "Payment"
            WHERE "orderId" = c."orderId") bought,
          LATERAL (SELECT sum(amount - refunded) FROM "Payment"
            WHERE "giftCertificateId" = c.id) spent
        WHERE "issuedAt" IS NOT NULL
      ) certificate WHERE balance <> worth`,
  },
  journal: {
    problem: "An order's entries in the journal differ from what it is charged, or has paid.",
    advice: "Mend the order if another check names it. Then run SELECT note_books('<orderId>').",
    faults: () => sql`
      SELECT * FROM (
        SELECT o.id AS "orderId", code, paid, coalesce(j.received, 0) AS "postedPaid",
          CASE WHEN EXISTS (SELECT FROM "GiftCertificate" WHERE "orderId" = o.id) THEN 0
            WHEN status IN ('CONFIRMED', 'COMPLETED', 'LOCKED') THEN total
            ELSE "cancellationFee" END AS charged,
          coalesce(j.billed, 0) AS "postedCharge"
        FROM "Order" o LEFT JOIN (
          SELECT "orderId" AS id,
            sum(amount) FILTER (WHERE kind IN ('SALE', 'SALE_TAX', 'FEE', 'FEE_TAX')) AS billed,
            sum(CASE kind WHEN 'PAYMENT' THEN amount ELSE -amount END)
              FILTER (WHERE "paymentId" IS NOT NULL) AS received
          FROM "JournalEntry" GROUP BY 1
        ) j USING (id)
        WHERE NOT sandbox AND NOT EXISTS (SELECT FROM "UnpostedChange" WHERE "orderId" = o.id)
      ) books WHERE paid <> "postedPaid" OR charged <> "postedCharge"`,
  },
  'invoice-numbers': {
    problem: 'Invoice numbers have a gap, or their counter is behind them.',
    advice: 'Restore missing invoices from a backup. "InvoiceCounter".last must be the highest.',
    faults: () => sql`
      SELECT "workspaceId", sandbox, previous AS "after", sequence AS "comes" FROM (
        SELECT *, lag(sequence, 1, 0) OVER (
          PARTITION BY "workspaceId", sandbox ORDER BY sequence) AS previous
        FROM (
          SELECT "workspaceId", sandbox, sequence FROM "Invoice"
          UNION ALL
          SELECT "workspaceId", sandbox, coalesce(last, 0) + 1 FROM "InvoiceCounter"
          FULL JOIN (SELECT DISTINCT "workspaceId", sandbox FROM "Invoice") issuer
            USING ("workspaceId", sandbox)
        ) given
      ) numbered WHERE sequence <> previous + 1`,
  },
  periods: {
    problem: "An enrollment's time is billed twice: by periods that overlap, or an order of none.",
    advice: 'Cancel the order, and refund it if it is paid.',
    faults: () => sql`
      SELECT "orderId", "enrollmentId", start FROM (
        SELECT *, lag("end") OVER (PARTITION BY "enrollmentId" ORDER BY start) AS "billedUntil"
        FROM "Period"
      ) period JOIN "Order" o ON o.id = "orderId"
      WHERE "billedUntil" > start AND status <> 'CANCELLED'
      UNION
      SELECT o.id, NULL, NULL FROM "Order" o JOIN "Booking" b ON b."orderId" = o.id
      JOIN "Product" p ON p.id = b."productId"
      WHERE p.plan IS NOT NULL AND status <> 'CANCELLED'
        AND NOT EXISTS (SELECT FROM "Period" WHERE "orderId" = o.id)`,
  },
};
