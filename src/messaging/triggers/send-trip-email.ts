import { z } from 'zod';
import { requireDeparture } from '../../domain/catalog/find-departures.ts';
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { OPEN } from '../../domain/orders/status.ts';
import { newId } from '../../platform/crypto.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { id, parse, text } from '../../platform/input.ts';
import { deliveriesById } from '../deliveries/find-deliveries.ts';
import { planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { subjectOf } from '../subject.ts';
import { automationsOf } from './automations.ts';

export const tripEmail = z
  .object({
    departureId: id.describe('The departure.'),
    message: text(10_000).min(1, 'must not be empty.').describe('Plain text.'),
  })
  .meta({ title: 'TripEmailInput' });

/** Runs Trip Email on every order of a departure. Each mail tells only of its own order. */
export async function sendTripEmail(
  ctx: Context,
  input: z.input<typeof tripEmail>,
): Promise<Delivery[]> {
  const { departureId, message: customMessage } = parse(tripEmail, input);
  await requireDeparture(ctx, departureId, 'departureId');
  const { actions, dispatchers } = await automationsOf(ctx);
  const action = actions.find(({ code, activeSince }) => code === 'TRIP_EMAIL' && activeSince);
  if (!action) throw new WaypostError('INVALID_STATUS', 'The action Trip Email is switched off.');
  const orders = await ctx.db.order.findMany({
    where: { departureId, sandbox: false, status: { in: [...OPEN, 'LOCKED'] } },
  });
  const planned = await Promise.all(
    orders.map(async (order) => {
      const cause = { key: newId(), name: 'MANUAL', at: ctx.clock.now(), data: {}, customMessage };
      return planDeliveries(ctx, dispatchers, action, await subjectOf(ctx, cause, order));
    }),
  );
  return deliveriesById(ctx, await transaction(ctx, (tx) => queueDeliveries(tx, planned.flat())));
}
