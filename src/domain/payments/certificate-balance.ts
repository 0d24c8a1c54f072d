import { invalid } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';

/**
 * The certificate that an order bought is worth what stands paid for it, less what is spent of it.
 * Call this whenever that order's payments change. It refuses a change that leaves less than none.
 */
export async function rebalanceCertificate({ db }: Context, orderId: string): Promise<void> {
  const [certificate] = await db.$queryRaw<{ id: string; balance: bigint; currency: string }[]>`
    SELECT id, balance, currency FROM "GiftCertificate"
    WHERE "orderId" = ${orderId}::uuid AND "issuedAt" IS NOT NULL FOR NO KEY UPDATE`;
  if (!certificate) return;
  const { id, currency } = certificate;
  // A statement of its own, so that it sees what was spent while the lock was awaited.
  const [{ balance }] = await db.$queryRaw<[{ balance: bigint }]>`
    SELECT (least(c.amount, bought.sum) - coalesce(spent.sum, 0))::bigint AS balance
    FROM "GiftCertificate" c,
      LATERAL (SELECT sum(amount - refunded) FROM "Payment" WHERE "orderId" = c."orderId") bought,
      LATERAL (SELECT sum(amount - refunded) FROM "Payment" WHERE "giftCertificateId" = c.id) spent
    WHERE c.id = ${id}::uuid`;
  if (balance < 0n) {
    const left = toMajor(certificate.balance, currency);
    throw invalid('amount', `is more than the ${left} left on the gift certificate.`);
  }
  await db.giftCertificate.update({ where: { id }, data: { balance } });
}
