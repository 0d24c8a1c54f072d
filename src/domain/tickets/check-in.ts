import { z } from 'zod';
import type { Order, Participant } from '../../platform/database/client.ts';
import { id, parse, text } from '../../platform/input.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { orderCodeFrom } from '../orders/order-code.ts';
import { isVoid } from '../orders/status.ts';
import { hasTickets } from './tickets.ts';

export const scanInput = z
  .object({
    code: text(100).overwrite(orderCodeFrom).describe("The ticket's code, in any letter case."),
    departureId: id.describe('The departure that is boarding.'),
  })
  .meta({ title: 'CheckInInput' });

export const OUTCOMES = {
  ADMITTED: 'Welcome on board.',
  ALREADY_USED: 'This ticket has been used.',
  CANCELLED: 'This ticket was cancelled.',
  WRONG_DEPARTURE: 'This ticket is for another departure.',
  NOT_ISSUED: 'This ticket has not been issued.',
  SANDBOX: 'This is a test ticket.',
  UNKNOWN: 'There is no such ticket.',
};

export interface Scan {
  outcome: keyof typeof OUTCOMES;
  order?: Order;
  participant?: Participant;
}

function refusalOf(
  order: Order,
  { admittedAt }: Participant,
  departureId: string,
): Scan['outcome'] | undefined {
  if (order.sandbox) return 'SANDBOX';
  if (isVoid(order)) return 'CANCELLED';
  if (!hasTickets(order)) return 'NOT_ISSUED';
  if (order.departureId !== departureId) return 'WRONG_DEPARTURE';
  return admittedAt ? 'ALREADY_USED' : undefined;
}

/** A refusal is an answer, not an error. Scans and changes of one order take turns on its row. */
export async function checkIn(ctx: Context, input: z.input<typeof scanInput>): Promise<Scan> {
  const { code, departureId } = parse(scanInput, input);
  await requireDeparture(ctx, departureId, 'departureId');
  const found = await ctx.db.order.findFirst({
    where: { workspaceId: ctx.workspace.id, code: code.slice(0, 9) },
  });
  if (!found) return { outcome: 'UNKNOWN' };
  return withOrder(ctx, found.id, async (tx, order) => {
    const holder = await tx.db.participant.findFirst({
      where: { orderId: order.id, ticketSecret: code.slice(9).replaceAll('-', '') },
    });
    if (!holder) return { outcome: 'UNKNOWN' };
    const refusal = refusalOf(order, holder, departureId);
    if (refusal) return { outcome: refusal, order, participant: holder };
    const participant = await tx.db.participant.update({
      where: { id: holder.id },
      data: { admittedAt: tx.clock.now() },
    });
    await emit(tx, 'TICKET_CHECKED_IN', { orderId: order.id, participantId: holder.id });
    return { outcome: 'ADMITTED', order, participant };
  });
}
