// A record as the file wants it, gathered from any number of rows, and the writing of many at once.
import { isDeepStrictEqual } from 'node:util';
import { type Columns, sameLineBreaks } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';
import { Prisma } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import { chunksOf, unique } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';

const CHUNK = 1000;

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'string' && typeof b === 'string') {
    return a === b || sameLineBreaks(a) === sameLineBreaks(b);
  }
  return a === b || (Array.isArray(a) && isDeepStrictEqual(a, b));
}

export class Draft<T extends { id: string }> {
  readonly record: T;
  isNew: boolean;
  /** The fields of a stored record that now differ. */
  changed?: Set<keyof T>;
  /** The number of the row that gave each field. */
  readonly givenIn: { [F in keyof T]?: number } = {};

  constructor(record: T, isNew = false) {
    this.record = record;
    this.isNew = isNew;
  }

  /** Rows may repeat a value, but not contradict each other. */
  take(row: Row, columns: Columns, values: Partial<T>): this {
    for (const field in values) {
      const value = values[field];
      if (value === undefined) continue;
      const earlier = this.givenIn[field];
      if (earlier && !isSame(value, this.record[field])) {
        row.refuse(columns[field], `contradicts row ${earlier}. Keep one of the two values.`);
        continue;
      }
      this.givenIn[field] ??= row.number;
      this.set(field, value as T[typeof field]);
    }
    return this;
  }

  set<F extends keyof T>(field: F, value: T[F]): void {
    if (isSame(value, this.record[field])) return;
    this.record[field] = value;
    if (!this.isNew) this.changed = (this.changed ?? new Set<keyof T>()).add(field);
  }
}

export interface Count {
  created: number;
  updated: number;
}

type AnyDraft = Pick<Draft<{ id: string }>, 'record' | 'isNew'> & { changed?: Set<PropertyKey> };

function columnList(table: Prisma.ModelName, fields: PropertyKey[], prefix = ''): Prisma.Sql {
  const stored = Object.keys(Prisma[`${table}ScalarFieldEnum`]);
  const names = stored.filter((name) => name === 'id' || fields.includes(name));
  return Prisma.raw(names.map((name) => `${prefix}"${name}"`).join());
}

/** Writes what is new or changed. The counts are the database's own. */
export async function saveDrafts(
  { db }: Context,
  table: Prisma.ModelName,
  drafts: AnyDraft[],
): Promise<Count> {
  const name = Prisma.raw(`"${table}"`);
  function source(chunk: AnyDraft[]): Prisma.Sql {
    const records = toJson(chunk.map(({ record }) => record));
    return Prisma.sql`jsonb_populate_recordset(NULL::${name}, ${records}::jsonb)`;
  }
  const count = { created: 0, updated: 0 };
  const fresh = drafts.filter((it) => it.isNew);
  for (const chunk of chunksOf(fresh, CHUNK)) {
    const columns = columnList(table, unique(chunk.flatMap((it) => Object.keys(it.record))));
    count.created += await db.$executeRaw`
      INSERT INTO ${name} (${columns}) SELECT ${columns} FROM ${source(chunk)}
      ON CONFLICT DO NOTHING`;
  }
  const changed = drafts.filter((it) => it.changed);
  for (const chunk of chunksOf(changed, CHUNK)) {
    const fields = unique(chunk.flatMap((it) => [...(it.changed ?? [])]));
    count.updated += await db.$executeRaw`
      UPDATE ${name} stored
      SET (${columnList(table, fields)}) = ROW(${columnList(table, fields, 'wanted.')})
      FROM ${source(chunk)} wanted WHERE stored.id = wanted.id`;
  }
  for (const draft of [...fresh, ...changed]) {
    draft.isNew = false;
    draft.changed = undefined;
  }
  return count;
}
