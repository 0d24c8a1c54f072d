// Checks chains an entry at a time, so that their length costs no memory.
import { isDeepStrictEqual } from 'node:util';
import type { Services } from '../context/context.ts';
import { EMPTY_CHAIN, intactRecord } from './chain.ts';
import { columnsOf, entriesAfter, type StoredEntry } from './entries.ts';
import type { AuditRecord, Verdict } from './ocsf.ts';

const PAGE = 500;

/** An entry where it is kept. `place` reads as "in the database". */
export interface Kept {
  line: string;
  place: string;
  row?: StoredEntry;
}

export interface Copy {
  /** "the database" or "the files". */
  name: string;
  entries: AsyncGenerator<Kept>;
}

export function storedCopy(services: Services): Copy {
  async function* entries(): AsyncGenerator<Kept> {
    for (let after: number | undefined = Number.MIN_SAFE_INTEGER; after !== undefined; ) {
      const rows: StoredEntry[] = await entriesAfter(services, after, PAGE);
      for (const row of rows) yield { line: row.line, place: 'in the database', row };
      after = rows.at(-1)?.seq;
    }
  }
  return { name: 'the database', entries: entries() };
}

async function comesLater({ entries }: Copy, seq: number): Promise<boolean> {
  for await (const { line } of entries) if (line.includes(`"seq":${seq},"prev_hash"`)) return true;
  return false;
}

/** Returns the record, or what is wrong with the entry that should be number `seq`. */
async function examine(
  copy: Copy,
  { line, place, row }: Kept,
  seq: number,
  previousHash: string,
): Promise<AuditRecord | string> {
  const record = intactRecord(line);
  if (!record) return `was changed ${place}`;
  const found = record.unmapped.seq;
  if (found !== seq) {
    const problem = (await comesLater(copy, seq)) ? 'is out of order' : 'was removed';
    return `${problem} ${place}: entry ${found} stands in its place`;
  }
  if (record.unmapped.prev_hash !== previousHash) {
    return `does not follow from the one before it ${place}: one of the two was rewritten`;
  }
  const isRowSound = !row || isDeepStrictEqual(row, { ...columnsOf(record), seq, line });
  return isRowSound ? record : `was changed ${place}`;
}

async function walk(source: Copy, mirror: Copy | undefined, reached: number): Promise<Verdict> {
  let hash = EMPTY_CHAIN.hash;
  for (let seq = 1; ; seq++) {
    const fault = (problem: string): Verdict => {
      return { valid: false, entries: seq - 1, seq, error: `Entry ${seq} ${problem}.` };
    };
    const cutOff = (short: Copy, long: Copy): Verdict =>
      fault(`and all after it are cut off from ${short.name}, though it is in ${long.name}`);
    // The mirror is read first: whatever it holds, its source held before.
    const copied: Kept | undefined = (await mirror?.entries.next())?.value;
    const kept: Kept | undefined = (await source.entries.next()).value;
    if (!kept) return mirror && copied ? cutOff(source, mirror) : { valid: true, entries: seq - 1 };

    const record = await examine(source, kept, seq, hash);
    if (typeof record === 'string') return fault(record);
    if (mirror && !copied && seq <= reached) return cutOff(mirror, source);
    if (mirror && copied && copied.line !== kept.line) {
      const other = await examine(mirror, copied, seq, hash);
      const rewritten = `differs between ${source.name} and ${mirror.name}: one was rewritten`;
      return fault(typeof other === 'string' ? other : rewritten);
    }
    hash = record.unmapped.hash;
  }
}

/** The chain may grow meanwhile, so its mirror need go no further than entry `reached`. */
export async function verifyChain(source: Copy, mirror?: Copy, reached = 0): Promise<Verdict> {
  try {
    return await walk(source, mirror, reached);
  } finally {
    await source.entries.return(undefined);
    await mirror?.entries.return(undefined);
  }
}
