import { z } from 'zod';
import type { Event, Prisma } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import type { ServerContext, Services } from '../context/context.ts';
import { whenCommitted } from '../context/transaction.ts';
import type { EventName } from './names.ts';

export type EventData = Prisma.InputJsonObject & { orderId?: string };

export type EventRow = Prisma.EventCreateManyInput;

/** An event as the poller hands it on. */
export type ClaimedEvent = Omit<Event, 'processedAt' | 'error' | 'retryAt'>;

/** An address is a personal detail, kept where it is the one clue to who called. */
const WITH_ADDRESS: readonly EventName[] = ['USER_LOGGED_IN', 'USER_LOGIN_FAILED', 'ACCESS_DENIED'];

/** Money or data leaves. The address is kept of a user or a key, by whose id erasure finds it. */
const WITH_ADDRESS_OF_ACTOR: readonly EventName[] = [
  'PAYMENT_REFUNDED',
  'PAYMENT_REFUND_FAILED',
  'DATA_EXPORTED',
  'PERSONAL_DATA_EXPORTED',
];

function keepsAddress({ actor }: ServerContext, name: EventName): boolean {
  return WITH_ADDRESS.includes(name) || (actor.id !== null && WITH_ADDRESS_OF_ACTOR.includes(name));
}

export function eventRow(ctx: ServerContext, name: EventName, data: EventData): EventRow {
  return {
    workspaceId: ctx.workspace?.id ?? null,
    name,
    orderId: data.orderId ?? null,
    actorId: ctx.actor.id,
    actorKind: ctx.actor.kind,
    address: keepsAddress(ctx, name) ? ctx.address : undefined,
    data: ctx.isSilent ? { ...data, ...silence(false) } : data,
    createdAt: ctx.clock.now(),
  };
}

/** Wakes the pollers, once what was written can be seen. */
export function announceEvents(ctx: Services): void {
  whenCommitted(ctx, () => ctx.signals.send('changed'));
}

/**
 * Puts events into the outbox. Call it in the transaction that makes the change, and after an order
 * is written: each event keeps its order's status and money as they then stand.
 */
export async function emitRows(tx: Services, rows: readonly EventRow[]): Promise<void> {
  if (rows.length === 0) return;
  await tx.db.$executeRaw`SELECT add_events(${toJson(rows)}::jsonb)`;
  announceEvents(tx);
}

export function emit(tx: ServerContext, name: EventName, data: EventData): Promise<void> {
  return emitRows(tx, [eventRow(tx, name, data)]);
}

export const notifyInput = z
  .boolean()
  .optional()
  .describe('False: the guest is not told. Webhooks and messages to staff still go.');

/** What an event carries where staff have chosen not to tell the guest. */
export function silence(notify?: boolean | null): EventData {
  return notify === false ? { silent: true } : {};
}
