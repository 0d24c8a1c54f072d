// The ways off the list, other than an offer. Each is safe to repeat.

import type { Prisma, WaitingEntry } from '../../platform/database/client.ts';
import { notFound, WaypostError } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import type { EventData } from '../events/emit.ts';
import { emit } from '../events/emit.ts';
import { entryById, entryByToken } from './find-entries.ts';

function endEntries(
  ctx: Context,
  which: Prisma.WaitingEntryWhereInput,
  status: 'LEFT' | 'REMOVED' | 'CLOSED',
  eventData: EventData = {},
): Promise<number> {
  return transaction(ctx, async (tx) => {
    const ended = await tx.db.waitingEntry.updateManyAndReturn({
      where: { ...which, workspaceId: tx.workspace.id, status: 'WAITING' },
      data: { status, participants: [] },
    });
    for (const { id: entryId, departureId, places } of ended) {
      await emit(tx, `WAITING_LIST_${status}`, { ...eventData, entryId, departureId, places });
    }
    return ended.length;
  });
}

async function endEntry(
  ctx: Context,
  entryId: string,
  status: 'LEFT' | 'REMOVED',
  field: string,
): Promise<WaitingEntry> {
  await endEntries(ctx, { id: entryId }, status);
  const entry = await entryById(ctx, entryId);
  if (!entry) throw notFound(field, 'entry');
  if (entry.status !== 'OFFERED') return entry;
  const message = 'This entry has had its offer, which is an order. Decline or cancel that.';
  throw new WaypostError('INVALID_STATUS', message, { field, status: entry.status });
}

export async function leaveWaitingList(ctx: Context, token: string): Promise<WaitingEntry> {
  const entry = await entryByToken(ctx, token);
  if (!entry || (ctx.actor.sandbox && !entry.sandbox)) throw notFound('token', 'entry');
  return endEntry(ctx, entry.id, 'LEFT', 'token');
}

export function removeEntry(ctx: Context, entryId: string): Promise<WaitingEntry> {
  return endEntry(ctx, parse(id, entryId, 'id'), 'REMOVED', 'id');
}

/** For a departure that is called off. Returns how many were waiting. */
export function closeWaitingList(
  ctx: Context,
  departureId: string,
  eventData: EventData,
): Promise<number> {
  return endEntries(ctx, { departureId }, 'CLOSED', { ...eventData, calledOff: true });
}

/** Of departures that have left, or that staff have archived. */
export async function closeDepartedLists(ctx: Context): Promise<void> {
  await endEntries(ctx, { departure: { startsAt: { lte: ctx.clock.now() } } }, 'CLOSED');
  await endEntries(ctx, { departure: { archivedAt: { not: null } } }, 'CLOSED', {
    calledOff: true,
  });
}
