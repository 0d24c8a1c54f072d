import type { Client } from '../../platform/database/client.ts';
import { may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emitRows, eventRow } from '../events/emit.ts';
import { isWalkIn, WALK_IN_DOMAIN } from './client-input.ts';

/** Gives a client's address to those of their orders and enrollments that have none. */
export async function readdressSales(tx: Context, client: Client): Promise<void> {
  if (isWalkIn(client)) return;
  const { id, email } = client;
  const orders = await tx.db.$queryRaw<{ id: string }[]>`
    WITH enrollments AS (
      UPDATE "Enrollment" SET contact = contact || jsonb_build_object('email', ${email}::text)
      WHERE "clientId" = ${id}::uuid AND contact->>'email' ILIKE ${`%${WALK_IN_DOMAIN}`}
    )
    UPDATE "Order" SET contact = contact || jsonb_build_object('email', ${email}::text)
    WHERE "clientId" = ${id}::uuid AND contact->>'email' ILIKE ${`%${WALK_IN_DOMAIN}`}
    RETURNING id`;
  const data = {
    change: 'details.updated',
    fields: ['contact'],
    // Whoever chose the address can now cancel as the buyer.
    ...(!may(tx, 'refund') && { refundsNeedStaff: true }),
  };
  await emitRows(
    tx,
    orders.map((order) => eventRow(tx, 'ORDER_UPDATED', { ...data, orderId: order.id })),
  );
}
