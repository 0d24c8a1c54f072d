import type { Services } from '../context/context.ts';
import { whenCommitted } from '../context/transaction.ts';
import type { ClaimedEvent } from '../events/emit.ts';
import { storeAddresses } from './addresses.ts';
import { occurrenceOf } from './audited-events.ts';
import { appendEntries } from './entries.ts';
import type { Occurrence } from './record.ts';

/** Told of what the servers in this process have audited, once it is committed. */
export const auditListeners = new Set<(occurrences: Occurrence[]) => void>();

/**
 * Appends the events' entries to the chain. The lock lasts until the commit, so call it last.
 * Entries therefore commit in the order of their numbers, and a reader may follow by number.
 */
export async function auditEvents(tx: Services, events: readonly ClaimedEvent[]): Promise<void> {
  const occurrences = events.flatMap((event) => occurrenceOf(event) ?? []);
  if (occurrences.length === 0) return;
  await appendEntries(tx, await storeAddresses(tx, occurrences));
  whenCommitted(tx, () => {
    for (const listener of auditListeners) listener(occurrences);
  });
}
