import { entriesAfter } from '../../domain/audit/entries.ts';
import type { Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import type { Push } from './collector.ts';

const receiver = 'collector';

/**
 * Sends the next batch, from one process at a time, and returns whether more is left. The cursor
 * moves only once the collector has taken or refused it, so a crash can repeat a batch but not lose it.
 */
export function pushStored(services: Services, push: Push, stop: AbortSignal): Promise<boolean> {
  const size = services.settings.WAYPOST_AUDIT_BATCH_SIZE;
  return transaction(services, async (tx) => {
    const [turn] = await tx.db.$queryRaw<{ isOurs: boolean }[]>`
      SELECT pg_try_advisory_xact_lock(hashtext('waypost audit collector')) AS "isOurs"`;
    if (!turn?.isOurs) return false;
    const cursor = await tx.db.auditCursor.findUnique({ where: { receiver } });
    const entries = await entriesAfter(tx, Number(cursor?.seq ?? 0), size);
    const seq = entries.at(-1)?.seq;
    if (seq === undefined) return false;
    const lines = entries.map(({ line }) => line);
    for (const { count, from, to, cause } of await push(lines, stop)) {
      const fields = { rejected: count, from, upTo: to, error: new Error(cause) };
      tx.log.error(fields, 'the collector dropped audit entries');
      tx.meters.auditDropped.add(count);
    }
    await tx.db.auditCursor.upsert({
      where: { receiver },
      create: { receiver, seq },
      update: { seq },
    });
    return entries.length === size;
  });
}
