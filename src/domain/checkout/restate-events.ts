import type { Context } from '../context/context.ts';

/**
 * For an order that is made and paid in one transaction. Its events keep how it stands at the end
 * of that, so that no message about the sale asks for money that came with it.
 */
export async function restateEvents({ db }: Context, orderId: string): Promise<void> {
  await db.$executeRaw`
    UPDATE "Event" SET standing = standing_of("orderId")
    WHERE "orderId" = ${orderId}::uuid AND "processedAt" IS NULL AND standing IS NOT NULL`;
}
