import type { Event } from '../../platform/database/client.ts';
import type { Services } from '../context/context.ts';
import { whenCommitted } from '../context/transaction.ts';
import { occurrenceOf } from './audited-events.ts';
import { chain } from './chain.ts';
import { columnsOf, storedHead } from './entries.ts';
import { type Occurrence, recordOf } from './record.ts';

/** Told of what the servers in this process have audited, once it is committed. */
export const auditListeners = new Set<(occurrences: Occurrence[]) => void>();

/**
 * Appends the events' entries to the chain. The lock lasts until the commit, so call it last.
 * Entries therefore commit in the order of their numbers, and a reader may follow by number.
 */
export async function auditEvents(tx: Services, events: readonly Event[]): Promise<void> {
  const occurrences = events.flatMap((event) => occurrenceOf(event) ?? []);
  if (occurrences.length === 0) return;
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('waypost audit chain'))`;
  const records = occurrences.map((it) => recordOf(it, 'server'));
  const rows = chain(await storedHead(tx), records).map((line) => ({
    ...columnsOf(JSON.parse(line)),
    line,
  }));
  await tx.db.$executeRaw`
    INSERT INTO "AuditEntry"
    SELECT * FROM json_populate_recordset(NULL::"AuditEntry", ${JSON.stringify(rows)}::json)`;
  whenCommitted(tx, () => {
    for (const listener of auditListeners) listener(occurrences);
  });
}
