// What came in and went out, for counting the till.

import { groupBy } from '../../platform/lists.ts';
import { sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { type PaymentFilter, readPaymentFilter } from '../payments/list-payments.ts';
import { methodKey } from '../payments/methods.ts';

export interface TakingsRow {
  method: string | null;
  actorId: string | null;
  currency: string;
  payments: number;
  refunds: number;
  received: bigint;
  refunded: bigint;
  balance: bigint;
}

export type Takings = Record<'byMethodAndStaff' | 'byMethod' | 'byStaff' | 'totals', TakingsRow[]>;

/** What one member of staff took or gave back under one spelling of a method. */
interface Part extends Pick<TakingsRow, 'actorId' | 'currency'> {
  method: string;
  isRefund: boolean;
  isCertificate: boolean;
  count: number;
  amount: bigint;
}

function addUp(parts: Part[], by: { method?: boolean; staff?: boolean }): TakingsRow[] {
  const keyOf = ({ currency, method, actorId }: Part): string =>
    [currency, by.method && methodKey(method), by.staff && actorId].join('\n');
  const groups = [...groupBy(parts, keyOf)].sort(([a], [b]) => (a < b ? -1 : 1));
  return groups.map(([, all]) => {
    const { method, actorId, currency } = all[0] as Part;
    const [ins, outs] = [all.filter((it) => !it.isRefund), all.filter((it) => it.isRefund)];
    const received = sum(ins.map(({ amount }) => amount));
    const refunded = sum(outs.map(({ amount }) => amount));
    return {
      method: by.method ? method : null,
      actorId: by.staff ? actorId : null,
      currency,
      payments: ins.reduce((total, { count }) => total + count, 0),
      refunds: outs.reduce((total, { count }) => total + count, 0),
      received,
      refunded,
      balance: received - refunded,
    };
  });
}

/** Each method under the spelling that comes first. */
function speltAlike(parts: Part[]): Part[] {
  const groups = [...groupBy(parts, ({ method }) => methodKey(method)).values()];
  return groups.flatMap((all) => all.map((it) => ({ ...it, method: (all[0] as Part).method })));
}

/**
 * Payments, and refunds that have succeeded. Certificates and credit are methods, but no money.
 * What was imported with no date is in no day's till.
 */
export async function takings(ctx: Context, filter?: PaymentFilter | null): Promise<Takings> {
  const { during, method, actorId = null, sandbox } = readPaymentFilter(ctx, filter);
  const stored = await ctx.db.$queryRaw<Part[]>`
    SELECT m.method, m."actorId", m.currency, "isRefund", "isCertificate",
      count(*)::int AS count, sum(m.amount)::bigint AS amount
    FROM (
      SELECT "orderId", method, "actorId", currency, amount, "paidAt" AS at, false AS "isRefund",
        "isCredit" OR "giftCertificateId" IS NOT NULL AS "isCertificate", "workspaceId"
      FROM "Payment" WHERE NOT ("isImported" AND "paidAt" = "recordedAt")
      UNION ALL
      SELECT r."orderId", coalesce(r.method, p.method), r."actorId", r.currency, r.amount,
        r."refundedAt", true,
        r."isCredit" OR (r.method IS NULL AND p."giftCertificateId" IS NOT NULL), r."workspaceId"
      FROM "Refund" r JOIN "Payment" p ON p.id = r."paymentId"
      WHERE NOT (p."isImported" AND r."refundedAt" = p."recordedAt" AND r."actorId" IS NULL)
    ) m JOIN "Order" o ON o.id = m."orderId"
    WHERE m."workspaceId" = ${ctx.workspace.id}::uuid AND o.sandbox = ${sandbox}
      AND at >= ${during.gte} AND at < ${during.lt}
      AND (${actorId}::uuid IS NULL OR m."actorId" = ${actorId}::uuid)
    GROUP BY 1, 2, 3, 4, 5 ORDER BY min(at), 1`;
  const parts = speltAlike(stored).filter(
    (it) => !method || methodKey(it.method) === methodKey(method),
  );
  const money = parts.filter(({ isCertificate }) => !isCertificate);
  return {
    byMethodAndStaff: addUp(parts, { method: true, staff: true }),
    byMethod: addUp(parts, { method: true }),
    byStaff: addUp(money, { staff: true }),
    totals: addUp(money, {}),
  };
}
