import { greatest } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';

/**
 * The certificate that an order bought is worth what stands paid for it, less what is spent of it.
 * Call this whenever that order's payments change. Where more is spent than stands paid, as after
 * a lost dispute, it is worth nothing, and this returns what it was worth until now.
 */
export async function rebalanceCertificate(
  { db }: Context,
  orderId: string,
): Promise<bigint | undefined> {
  const [certificate] = await db.$queryRaw<{ id: string; balance: bigint }[]>`
    SELECT id, balance FROM "GiftCertificate"
    WHERE "orderId" = ${orderId}::uuid AND "issuedAt" IS NOT NULL FOR NO KEY UPDATE`;
  if (!certificate) return undefined;
  const { id } = certificate;
  // A statement of its own, so that it sees what was spent while the lock was awaited.
  const [{ balance }] = await db.$queryRaw<[{ balance: bigint }]>`
    SELECT (least(c.amount, bought.sum) - coalesce(spent.sum, 0))::bigint AS balance
    FROM "GiftCertificate" c,
      LATERAL (SELECT sum(amount - refunded) FROM "Payment" WHERE "orderId" = c."orderId") bought,
      LATERAL (SELECT sum(amount - refunded) FROM "Payment" WHERE "giftCertificateId" = c.id) spent
    WHERE c.id = ${id}::uuid`;
  await db.giftCertificate.update({ where: { id }, data: { balance: greatest(balance, 0n) } });
  return balance < 0n ? certificate.balance : undefined;
}
