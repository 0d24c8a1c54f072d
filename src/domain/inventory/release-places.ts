import type { Order } from '../../platform/database/client.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { needsOf } from '../catalog/resources/needs.ts';
import { takeResources } from '../catalog/resources/take-resources.ts';
import type { Context } from '../context/context.ts';
import { announceRoom } from '../context/transaction.ts';

/** An order has left or changed, and may have been the longest stay on its departure. */
export async function shortenUses(
  tx: Context,
  { departureId, duration, sandbox, status }: Order,
): Promise<void> {
  if (!departureId || !duration || sandbox || status === 'DRAFT') return;
  const departure = await requireDeparture(tx, departureId);
  if (needsOf(departure.trip).length > 0) await takeResources(tx, departure);
}

/** Gives back all that an order holds: its places, its seats and its use of a promo code. */
export async function releasePlaces(tx: Context, order: Order): Promise<void> {
  await tx.db.$executeRaw`SELECT release_order(${order.id}::uuid)`;
  await shortenUses(tx, order);
  announceRoom(tx);
}
