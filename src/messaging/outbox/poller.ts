// Turns events into deliveries and audit entries. Any number of pollers may share one database.
import { auditEvents } from '../../domain/audit/audit-events.ts';
import { type Services, systemContext } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { recordOnTimeline } from '../../domain/orders/timeline.ts';
import { workspaceById } from '../../domain/workspaces/find-workspaces.ts';
import { after, HOUR, SECOND } from '../../platform/clock.ts';
import type { Event } from '../../platform/database/client.ts';
import { isOutage } from '../../platform/database/faults.ts';
import { describeError } from '../../platform/errors.ts';
import { groupBy } from '../../platform/lists.ts';
import { startLoop } from '../../platform/loop.ts';
import { answerEvents } from '../triggers/on-events.ts';

const BATCH = 200;

/** Ids commit out of order, so it asks what is unprocessed, never what is past some id. */
function claim({ db, clock }: Services, limit: number): Promise<Event[]> {
  return db.$queryRaw<Event[]>`
    SELECT * FROM "Event"
    WHERE "processedAt" IS NULL AND ("retryAt" IS NULL OR "retryAt" <= ${clock.now()})
    ORDER BY id LIMIT ${limit} FOR UPDATE SKIP LOCKED`;
}

/** An event is marked done in the transaction that queues its deliveries: both, or neither. */
async function handle(tx: Services, events: Event[]): Promise<void> {
  for (const [workspaceId, own] of groupBy(events, (event) => event.workspaceId)) {
    if (!workspaceId) continue;
    const ctx = systemContext(tx, await workspaceById(tx, workspaceId));
    await answerEvents(ctx, own);
  }
  await recordOnTimeline(tx, events);
  await tx.db.$executeRaw`
    UPDATE "Event" SET "processedAt" = ${tx.clock.now()}
    WHERE id = ANY(${events.map(({ id }) => String(id))}::bigint[])`;
  const neverSetAside = events.filter(({ failures }) => failures === 0);
  await auditEvents(tx, neverSetAside);
}

/**
 * An event that cannot be processed waits, longer each time, and holds up no other. It is audited
 * at its first failure, so that a broken action keeps nothing out of the log.
 */
async function setAside(services: Services, event: Event, cause: unknown): Promise<void> {
  const { clock, log } = services;
  const error = describeError(cause);
  const retryAt = after(clock.now(), Math.min(2 ** event.failures * SECOND, HOUR));
  log.error({ event: event.name, eventId: String(event.id), error }, 'event set aside');
  await transaction(services, async (tx) => {
    const { failures, processedAt } = await tx.db.event.update({
      where: { id: event.id },
      data: { failures: { increment: 1 }, error, retryAt },
    });
    // Another poller may have had its turn since this one let go of the event.
    if (failures === 1 && !processedAt) await auditEvents(tx, [event]);
  });
}

/** Returns how many events it claimed. A batch that fails is gone through one event at a time. */
async function processBatch(services: Services, limit: number): Promise<number> {
  let events: Event[] = [];
  try {
    await transaction(services, async (tx) => {
      events = await claim(tx, limit);
      if (events.length > 0) await handle(tx, events);
    });
  } catch (error) {
    if (!events[0] || isOutage(error)) throw error;
    if (events.length === 1) await setAside(services, events[0], error);
    else for (const _ of events) await processBatch(services, 1);
  }
  return events.length;
}

/** Returns the function that stops it. */
export function startPoller(services: Services): () => Promise<void> {
  const loop = startLoop({ name: 'outbox', interval: SECOND, log: services.log }, async () => {
    if ((await processBatch(services, BATCH)) === BATCH) loop.wake();
  });
  const stopListening = services.signals.on('changed', loop.wake);
  return () => {
    stopListening();
    return loop.stop();
  };
}
