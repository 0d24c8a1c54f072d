// Reads the chain in the database.
import { z } from 'zod';
import type { AuditEntry } from '../../platform/database/client.ts';
import { id, instant, integer, list, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import type { Context, Services } from '../context/context.ts';
import { EMPTY_CHAIN, type Head, hashOn } from './chain.ts';
import { type AuditRecord, OCSF_STATUS } from './ocsf.ts';

export type StoredEntry = Omit<AuditEntry, 'seq'> & { seq: number };

export function columnsOf(record: AuditRecord): Omit<StoredEntry, 'line'> {
  return {
    seq: record.unmapped.seq,
    workspaceId: record.metadata.tenant_uid ?? null,
    classUid: record.class_uid,
    success: record.status_id === OCSF_STATUS.SUCCESS,
    userId: record.user?.uid ?? null,
    actorId: record.actor?.user?.uid ?? null,
    at: new Date(record.time),
  };
}

export async function storedHead({ db }: Services): Promise<Head> {
  const [last] = await db.$queryRaw<Pick<AuditEntry, 'seq' | 'line'>[]>`
    SELECT seq, line FROM "AuditEntry" ORDER BY seq DESC LIMIT 1`;
  return last ? { seq: Number(last.seq), hash: hashOn(last.line) } : EMPTY_CHAIN;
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
  { db, workspace }: Context,
  filter: z.input<typeof auditFilter>,
  page: PageRequest,
): Promise<Page<ListedEntry>> {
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
      return rows.map(({ seq, line }) => ({ ...JSON.parse(line), id: String(seq) }));
    },
  });
}
