// The one statement that enters a payment, with its events and what it makes of its order.
import type { Payment } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import type { Context } from '../context/context.ts';
import { announceEvents, eventRow } from '../events/emit.ts';
import type { SeenOrder } from '../orders/locks.ts';
import type { Settlement } from '../orders/settle-order.ts';

/** Refuses with STALE_ORDER where the order was not locked, and has changed since it was `seen`. */
export async function writePayment(
  ctx: Context,
  seen: SeenOrder,
  payment: Payment,
  { order: { status, expiresAt, fullyPaidAt }, events }: Settlement,
): Promise<void> {
  const document = toJson({
    payment,
    order: { status, expiresAt, fullyPaidAt },
    rowVersion: seen.rowVersion,
    events: events.map(([name, data]) => eventRow(ctx, name, data)),
  });
  await ctx.db.$executeRaw`SELECT add_payment(${document}::jsonb)`;
  announceEvents(ctx);
}
