// A chain that lives in a folder alone, with no database to lock by.
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chain } from '../../domain/audit/chain.ts';
import type { Unlinked } from '../../domain/audit/record.ts';
import type { Push } from './collector.ts';
import {
  appendLines,
  filedHead,
  linesIn,
  makeFolder,
  orIfMissing,
  type Position,
} from './files.ts';

/** Long enough to outlast the lock of a process that died, which goes stale in ten seconds. */
const RETRIES = { retries: 300, minTimeout: 5, maxTimeout: 100, randomize: true };

export function warn(problem: string): void {
  process.emitWarning(problem, 'AuditLogWarning');
}

async function locked(folder: string, name: string, work: () => Promise<void>): Promise<void> {
  const { lock } = await import('proper-lockfile');
  await makeFolder(folder);
  const release = await lock(join(folder, name), {
    realpath: false,
    retries: RETRIES,
    onCompromised: (error) => warn(error.message),
  });
  await work().finally(release);
}

export function appendRecords(folder: string, records: readonly Unlinked[]): Promise<void> {
  return locked(folder, 'chain', async () => {
    if ((await filedHead(folder)).record?.metadata.log_name === 'server') {
      throw new Error(`${folder} mirrors a server's audit log. Write to another directory.`);
    }
    const head = await filedHead(folder, { mend: true });
    await appendLines(folder, head, chain(head, records));
  });
}

/** Sends all that lies past the cursor, which moves only once a batch is taken or refused. */
export function pushFiled(folder: string, push: Push, batchSize: number): Promise<void> {
  const cursor = join(folder, 'collector-cursor');
  async function send(batch: (Position & { line: string })[]): Promise<void> {
    const last = batch.at(-1);
    if (!last) return;
    const lines = batch.map(({ line }) => line);
    for (const { count, from, to, cause } of await push(lines, new AbortController().signal)) {
      warn(`The collector dropped ${count} of the audit entries ${from} to ${to}: ${cause}`);
    }
    const position = JSON.stringify({ file: last.file, offset: last.offset });
    await writeFile(`${cursor}.new`, position, { flush: true });
    await rename(`${cursor}.new`, cursor);
  }
  return locked(folder, 'collector', async () => {
    const stored = await readFile(cursor, 'utf8').catch(orIfMissing(undefined));
    const batch: Parameters<typeof send>[0] = [];
    for await (const entry of linesIn(folder, stored && JSON.parse(stored))) {
      if (batch.push(entry) === batchSize) await send(batch.splice(0));
    }
    await send(batch);
  });
}
