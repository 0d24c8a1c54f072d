// An entry is one line of JSON, and its hash is of that very text, less the hash itself. So no
// way of storing or parsing JSON can change what was hashed.
import { sha256 } from '../../platform/crypto.ts';
import { toJson } from '../../platform/json.ts';
import type { AuditRecord } from './ocsf.ts';
import type { Unlinked } from './record.ts';

/** The last entry of a chain. */
export interface Head {
  seq: number;
  hash: string;
}

export const EMPTY_CHAIN: Head = { seq: 0, hash: '0'.repeat(64) };

const HASH_AT_END = /,"hash":"([\da-f]{64})"\}\}$/;

/** The hash that a line claims, whether or not it is right. */
export function hashOn(line: string): string {
  return line.match(HASH_AT_END)?.[1] ?? '';
}

/** The lines that continue a chain. */
export function chain(head: Head, records: readonly Unlinked[]): string[] {
  let { seq, hash } = head;
  return records.map(({ data, ...record }) => {
    const link = toJson({ data, seq: ++seq, prev_hash: hash });
    const text = `${JSON.stringify(record).slice(0, -1)},"unmapped":${link}}`;
    hash = sha256(text);
    return `${text.slice(0, -2)},"hash":"${hash}"}}`;
  });
}

/** Undefined where the line does not match its own hash. */
export function intactRecord(line: string): AuditRecord | undefined {
  if (sha256(line.replace(HASH_AT_END, '}}')) !== hashOn(line)) return undefined;
  try {
    const record: AuditRecord = JSON.parse(line);
    return record.unmapped && record.metadata ? record : undefined;
  } catch {
    return undefined;
  }
}
