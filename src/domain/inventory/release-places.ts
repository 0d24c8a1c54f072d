import type { Context } from '../context/context.ts';

/** Gives back all that an order holds: its places, its seats and its use of a promo code. */
export async function releasePlaces({ db }: Context, orderId: string): Promise<void> {
  await db.$executeRaw`SELECT release_order(${orderId}::uuid)`;
}
