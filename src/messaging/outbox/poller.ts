// Turns events into deliveries and audit entries. Any number of pollers may share one database.

import { setTimeout as sleep } from 'node:timers/promises';
import { auditEvents } from '../../domain/audit/audit-events.ts';
import type { Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import type { ClaimedEvent } from '../../domain/events/emit.ts';
import { queueInvoicing } from '../../domain/invoices/auto-invoice.ts';
import { COPY_CLAIMED_TO_TIMELINE } from '../../domain/orders/timeline.ts';
import { SECOND } from '../../platform/clock.ts';
import { isOutage } from '../../platform/database/faults.ts';
import { startLoop } from '../../platform/loop.ts';
import { answerEvents, workspacesThatListen } from '../triggers/on-events.ts';
import { setAside } from './set-aside.ts';

const BATCH = 400;

/** The pause after a batch grows with its size, so events gather under load and never when idle. */
const REST_MS = { perEvent: 3, most: 100 };

/**
 * Marks events done, which holds only if all that the transaction goes on to do succeeds. Ids
 * commit out of order, so it asks what is unprocessed, never what is past some id.
 */
function claim({ db, clock }: Services, limit: number): Promise<ClaimedEvent[]> {
  const now = clock.now();
  return db.$queryRaw<ClaimedEvent[]>`
    WITH claimed AS (
      UPDATE "Event" SET "processedAt" = ${now}
      WHERE "processedAt" IS NULL AND id = ANY(ARRAY(
        SELECT id FROM "Event"
        WHERE "processedAt" IS NULL AND ("retryAt" IS NULL OR "retryAt" <= ${now})
        ORDER BY id LIMIT ${limit} FOR UPDATE SKIP LOCKED))
      RETURNING id, "workspaceId", name, "orderId", "actorId", "actorKind", address, data,
        standing, "createdAt", failures, audited
    ), copied AS (${COPY_CLAIMED_TO_TIMELINE})
    SELECT * FROM claimed ORDER BY id`;
}

async function handle(tx: Services, events: ClaimedEvent[]): Promise<void> {
  const workspaces = await workspacesThatListen(tx, events);
  await answerEvents(tx, workspaces, events);
  await queueInvoicing(tx, workspaces, events);
  const unaudited = events.filter(({ audited }) => !audited);
  await auditEvents(tx, unaudited);
}

/** Those that a claim would take, for where the claim itself has failed. */
function nextInLine(
  { db, clock }: Services,
  limit: number,
): Promise<Pick<ClaimedEvent, 'id' | 'name' | 'failures'>[]> {
  return db.$queryRaw`
    SELECT id, name, failures FROM "Event"
    WHERE "processedAt" IS NULL AND ("retryAt" IS NULL OR "retryAt" <= ${clock.now()})
    ORDER BY id LIMIT ${limit} FOR UPDATE SKIP LOCKED`;
}

/** Returns how many events it claimed. A batch that fails is gone through one event at a time. */
export async function processBatch(services: Services, limit: number): Promise<number> {
  let events: ClaimedEvent[] = [];
  try {
    await transaction(services, async (tx) => {
      events = await claim(tx, limit);
      if (events.length > 0) await handle(tx, events);
    });
  } catch (error) {
    if (isOutage(error)) throw error;
    const suspects = events.length > 0 ? events : await nextInLine(services, limit);
    if (!suspects[0]) throw error;
    if (suspects.length === 1) await setAside(services, suspects[0], error);
    else for (const _ of suspects) await processBatch(services, 1);
  }
  return events.length;
}

/** Returns the function that stops it. */
export function startPoller(services: Services): () => Promise<void> {
  const loop = startLoop({ name: 'outbox', interval: SECOND, log: services.log }, async () => {
    const count = await processBatch(services, BATCH);
    if (count === BATCH) loop.wake();
    else if (count > 0) await sleep(Math.min(count * REST_MS.perEvent, REST_MS.most));
  });
  const stopListening = services.signals.on('changed', loop.wake);
  return () => {
    stopListening();
    return loop.stop();
  };
}
