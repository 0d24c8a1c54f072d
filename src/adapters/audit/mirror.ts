// Copies the chain from the database into files. The files are their own cursor, so each folder
// catches up by itself, however many processes share it.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hashOn } from '../../domain/audit/chain.ts';
import { linesAfter, storedHead } from '../../domain/audit/entries.ts';
import type { Verdict } from '../../domain/audit/ocsf.ts';
import { storedCopy, verifyChain } from '../../domain/audit/verify.ts';
import type { Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { appendLines, filedCopy, filedHead } from './files.ts';

const BATCH = 2000;
export const MIRROR_INTERVAL = SECOND;

export function mirrorFolder(settings: Settings): string {
  return join(settings.WAYPOST_DATA_DIR, 'audit');
}

/** Returns whether more is left. Files that disagree with the database are evidence, and stay. */
export async function mirrorEntries(services: Services): Promise<boolean> {
  const folder = mirrorFolder(services.settings);
  if ((await filedHead(folder)).hash === (await storedHead(services)).hash) return false;
  return transaction(services, async (tx) => {
    await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('waypost audit files'))`;
    const head = await filedHead(folder, { mend: true });
    const lines = await linesAfter(tx, head.seq - 1, BATCH);
    const isFull = lines.length === BATCH;
    if (head.seq > 0 && hashOn(lines.shift() ?? '') !== head.hash) {
      throw new Error(
        `The files in ${folder} are not a copy of this database's audit log. ` +
          'Run `waypost audit verify`, then move them away.',
      );
    }
    await appendLines(folder, head, lines);
    return isFull;
  });
}

/** Whether the files end in an entry that the database lacks, so no server would add to them. */
export async function areFilesAstray(services: Services): Promise<boolean> {
  const head = await filedHead(mirrorFolder(services.settings)).catch(() => undefined);
  if (!head) return true;
  const [stored = ''] = await linesAfter(services, head.seq - 1, 1);
  return head.seq > 0 && hashOn(stored) !== head.hash;
}

/** A running server is a moment behind, so it first waits for as long as the files gain. */
export async function verifyMirrored(services: Services, folder: string): Promise<Verdict> {
  const { seq: reached } = await storedHead(services);
  for (let before = -1; ; await sleep(2 * MIRROR_INTERVAL)) {
    // A head that cannot be read is for the verification to name.
    const { seq } = await filedHead(folder).catch(() => ({ seq: reached }));
    if (seq >= reached || seq <= before) break;
    before = seq;
  }
  return verifyChain(storedCopy(services), filedCopy(folder), reached);
}
