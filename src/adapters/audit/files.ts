// A chain as audit-YYYY-MM-DD.jsonl files in one folder. Whoever writes must hold a lock.
import { createReadStream } from 'node:fs';
import { appendFile, mkdir, open, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { EMPTY_CHAIN, type Head, intactRecord } from '../../domain/audit/chain.ts';
import type { AuditRecord } from '../../domain/audit/ocsf.ts';
import type { Copy, Kept } from '../../domain/audit/verify.ts';
import { groupBy } from '../../platform/lists.ts';

const NEWLINE = 10;
const TAIL_BYTES = 8192;

/** Where a line ends. */
export interface Position {
  file: string;
  offset: number;
}

export function orIfMissing<T>(fallback: T): (error: NodeJS.ErrnoException) => T {
  return (error) => {
    if (error.code === 'ENOENT') return fallback;
    throw error;
  };
}

async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(orIfMissing([]));
  return names.filter((name) => /^audit-\d{4}-\d\d-\d\d\.jsonl$/.test(name)).sort();
}

/** A last line with no end is still being written, or was torn by a crash, and is left out. */
export async function* linesIn(folder: string, from?: Position): AsyncGenerator<Kept & Position> {
  for (const file of await filesIn(folder)) {
    if (from && file < from.file) continue;
    let offset = file === from?.file ? from.offset : 0;
    let rest = Buffer.alloc(0);
    for await (const chunk of createReadStream(join(folder, file), { start: offset })) {
      rest = Buffer.concat([rest, chunk]);
      for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
        offset += end + 1;
        yield { line: rest.toString('utf8', 0, end), place: `in ${file}`, file, offset };
        rest = rest.subarray(end + 1);
      }
    }
  }
}

export function filedCopy(folder: string): Copy {
  return { name: 'the files', entries: linesIn(folder) };
}

async function lastLineOf(path: string, mend: boolean): Promise<string | undefined> {
  const handle = await open(path, mend ? 'r+' : 'r');
  try {
    const { size } = await handle.stat();
    for (let length = TAIL_BYTES; ; length *= 4) {
      const position = Math.max(0, size - length);
      const { buffer } = await handle.read({ buffer: Buffer.alloc(size - position), position });
      const end = buffer.lastIndexOf(NEWLINE);
      const start = end > 0 ? buffer.lastIndexOf(NEWLINE, end - 1) + 1 : 0;
      if (start === 0 && position > 0) continue;
      if (mend && end + 1 < buffer.length) await handle.truncate(position + end + 1);
      return end < 0 ? undefined : buffer.toString('utf8', start, end);
    }
  } finally {
    await handle.close();
  }
}

export interface FiledHead extends Head {
  file: string;
  record?: AuditRecord;
}

/** `mend` drops a torn last line, and needs the lock. */
export async function filedHead(folder: string, { mend = false } = {}): Promise<FiledHead> {
  for (const file of (await filesIn(folder)).reverse()) {
    const line = await lastLineOf(join(folder, file), mend);
    if (line === undefined) continue;
    const record = intactRecord(line);
    if (!record) throw new Error(`The last entry of ${join(folder, file)} is damaged.`);
    return { seq: record.unmapped.seq, hash: record.unmapped.hash, file, record };
  }
  return { ...EMPTY_CHAIN, file: '' };
}

export function makeFolder(folder: string): Promise<unknown> {
  return mkdir(folder, { recursive: true, mode: 0o700 });
}

/** An entry goes into the file of its UTC day, but never an earlier file than the one before it. */
export async function appendLines(folder: string, head: FiledHead, lines: string[]): Promise<void> {
  let { file } = head;
  const byFile = groupBy(lines, (line) => {
    const own = `audit-${new Date(JSON.parse(line).time).toISOString().slice(0, 10)}.jsonl`;
    if (own > file) file = own;
    return file;
  });
  await makeFolder(folder);
  for (const [name, own] of byFile) {
    await appendFile(join(folder, name), `${own.join('\n')}\n`, { mode: 0o600, flush: true });
  }
}
