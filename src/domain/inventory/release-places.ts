import type { Context } from '../context/context.ts';
import { announceRoom } from '../context/transaction.ts';

/** Gives back all that an order holds: its places, its seats and its use of a promo code. */
export async function releasePlaces(tx: Context, orderId: string): Promise<void> {
  await tx.db.$executeRaw`SELECT release_order(${orderId}::uuid)`;
  announceRoom(tx);
}
