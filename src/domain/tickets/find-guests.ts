// The ways of naming guests at the gate: by a code, by their order, or one by one.
import { z } from 'zod';
import type { Order, Participant } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, list } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { participantsOf } from '../orders/find-orders.ts';
import { withOrder } from '../orders/locks.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import { ticketCodeOf } from './tickets.ts';

export const guestsInput = z
  .object({
    departureId: id.describe('The departure that is boarding.'),
    orderId: id.optional().describe('A whole party.'),
    participantIds: list(id, MAX_PARTICIPANTS)
      .min(1, 'must not be empty.')
      .optional()
      .describe('Or some guests of one party.'),
  })
  .meta({ title: 'GuestsInput' });

export type NamedGuests = z.output<typeof guestsInput>;

/** Guests of one order, whose row is locked: scans and changes of an order take turns on it. */
export interface Guests {
  order: Order;
  guests: Participant[];
}

type Work<T> = (tx: Context, found: Guests) => Promise<T>;

const ORDER_CODE_LENGTH = 'XXXX-XXXX'.length;

export const isOrderCode = (code: string): boolean => code.length <= ORDER_CODE_LENGTH;

/** A ticket's code names its holder, and an order's the party. Undefined if it is neither. */
export async function withGuestsOfCode<T>(
  ctx: Context,
  { code, wholeParty }: { code: string; wholeParty?: boolean },
  work: Work<T>,
): Promise<T | undefined> {
  const where = { workspaceId: ctx.workspace.id, code: code.slice(0, ORDER_CODE_LENGTH) };
  const found = await ctx.db.order.findFirst({ where });
  if (!found) return undefined;
  return withOrder(ctx, found.id, async (tx, order) => {
    const party = await participantsOf(tx, order.id);
    const named = party.filter((it) => isOrderCode(code) || ticketCodeOf(order, it) === code);
    return named.length > 0 ? work(tx, { order, guests: wholeParty ? party : named }) : undefined;
  });
}

async function orderIdOf(
  { db, workspace }: Context,
  { orderId, participantIds: [first] = [] }: NamedGuests,
): Promise<string> {
  if (orderId) return orderId;
  if (!first) throw invalid('orderId', 'is required, or else participantIds.');
  const where = { id: first, order: { workspaceId: workspace.id } };
  const participant = await db.participant.findUnique({ where });
  if (!participant) throw notFound('participantIds[0]', 'participant');
  return participant.orderId;
}

export async function withGuests<T>(ctx: Context, named: NamedGuests, work: Work<T>): Promise<T> {
  const { participantIds: ids } = named;
  async function run(tx: Context, order: Order): Promise<T> {
    const party = await participantsOf(tx, order.id);
    const known = byId(party);
    const stranger = ids?.findIndex((it) => !known.has(it)) ?? -1;
    if (stranger >= 0) throw notFound(`participantIds[${stranger}]`, 'participant on this order');
    return work(tx, { order, guests: party.filter((it) => ids?.includes(it.id) ?? true) });
  }
  return withOrder(ctx, await orderIdOf(ctx, named), run, { field: 'orderId' });
}
