// The chain in the database.
import { z } from 'zod';
import type { AuditEntry } from '../../platform/database/client.ts';
import { id, instant, integer, list, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import type { Context, Services } from '../context/context.ts';
import { withAddresses } from './addresses.ts';
import { chain, EMPTY_CHAIN, type Head, hashOn } from './chain.ts';
import { type AuditRecord, OCSF_STATUS } from './ocsf.ts';
import { type Unlinked, userIdOf } from './record.ts';

export type StoredEntry = Omit<AuditEntry, 'seq'> & { seq: number };

/** What a row repeats of its line, for searching. */
export function columnsOf(record: Unlinked): Omit<StoredEntry, 'seq' | 'line'> {
  return {
    workspaceId: record.metadata.tenant_uid ?? null,
    classUid: record.class_uid,
    success: record.status_id === OCSF_STATUS.SUCCESS,
    userId: userIdOf(record) ?? null,
    actorId: record.actor?.user?.uid ?? null,
    at: new Date(record.time),
  };
}

export async function storedHead({ db }: Services): Promise<Head> {
  const [last] = await db.$queryRaw<Pick<AuditEntry, 'seq' | 'line'>[]>`
    SELECT seq, line FROM "AuditEntry" ORDER BY seq DESC LIMIT 1`;
  return last ? { seq: Number(last.seq), hash: hashOn(last.line) } : EMPTY_CHAIN;
}

/** Holds the chain's lock until the commit. */
export async function appendEntries(tx: Services, records: readonly Unlinked[]): Promise<void> {
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('waypost audit chain'))`;
  const head = await storedHead(tx);
  // The lines travel apart from the other columns, so that they need no second escaping.
  await tx.db.$executeRaw`
    INSERT INTO "AuditEntry"
      (seq, line, "workspaceId", "classUid", success, "userId", "actorId", at)
    SELECT ${head.seq}::bigint + ordinality, line, "workspaceId", "classUid", success, "userId",
      "actorId", at
    FROM ROWS FROM (
      string_to_table(${chain(head, records).join('\n')}, chr(10)),
      json_to_recordset(${JSON.stringify(records.map(columnsOf))}::json) AS ("workspaceId" uuid,
        "classUid" int, success boolean, "userId" uuid, "actorId" uuid, at timestamptz)
    ) WITH ORDINALITY AS entry(line)`;
}

export async function linesAfter({ db }: Services, seq: number, limit: number): Promise<string[]> {
  const rows = await db.$queryRaw<Pick<AuditEntry, 'line'>[]>`
    SELECT line FROM "AuditEntry" WHERE seq > ${seq}::bigint ORDER BY seq LIMIT ${limit}`;
  return rows.map(({ line }) => line);
}

export function entriesAfter({ db }: Services, seq: number, limit: number): Promise<StoredEntry[]> {
  return db.$queryRaw<StoredEntry[]>`
    SELECT e.seq::float8 AS seq, line, "workspaceId", "classUid", success, "userId", "actorId", at
    FROM "AuditEntry" e WHERE e.seq > ${seq}::bigint ORDER BY e.seq LIMIT ${limit}`;
}

export const auditFilter = z
  .object({
    classUids: list(integer(0)).optional().describe('OCSF classes: 3001, 3002 or 6003.'),
    userId: id.optional().describe('The user whom it concerns.'),
    actorId: id.optional().describe('The user or API key that acted.'),
    success: z.boolean().optional().describe('False: only failures and denials.'),
    startTime: instant.optional().describe('From this instant on.'),
    endTime: instant.optional().describe('Up to and including this instant.'),
  })
  .meta({ title: 'AuditEntryFilter' });

/** `id` is the entry's number. */
export type ListedEntry = AuditRecord & { id: string };

export function listAuditEntries(
  ctx: Context,
  filter: z.input<typeof auditFilter>,
  page: PageRequest,
): Promise<Page<ListedEntry>> {
  const { db, workspace } = ctx;
  const { classUids, startTime, endTime, ...exact } = parse(auditFilter, filter, 'filter');
  const where = {
    ...exact,
    workspaceId: workspace.id,
    classUid: classUids && { in: classUids },
    at: { gte: startTime, lte: endTime },
  };
  return paginate(page, 'newestFirst', {
    cursor: z.string().regex(/^\d{1,15}$/, 'is not a cursor.'),
    count: () => db.auditEntry.count({ where }),
    async read({ where: { id: past }, take }) {
      const rows = await db.auditEntry.findMany({
        where: { ...where, seq: past && 'lt' in past ? { lt: BigInt(past.lt) } : undefined },
        orderBy: { seq: 'desc' },
        take,
      });
      const entries = rows.map(
        ({ seq, line }): ListedEntry => ({ ...JSON.parse(line), id: String(seq) }),
      );
      return withAddresses(ctx, entries);
    },
  });
}
