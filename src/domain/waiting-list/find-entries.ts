import { z } from 'zod';
import { isPublicToken } from '../../platform/crypto.ts';
import { type WaitingEntry, WaitingStatus } from '../../platform/database/client.ts';
import { id, list, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { batched, rowReader } from '../context/batched.ts';
import type { Context, Services } from '../context/context.ts';

export const waitingStatus = z.enum(WaitingStatus).meta({
  title: 'WaitingStatus',
  description:
    'OFFERED has become an order. LEFT is by the customer, REMOVED by staff, and CLOSED ' +
    'because the departure has left or was called off.',
});

export const waitingFilter = z
  .object({
    departureId: id.optional().describe('For this departure.'),
    statuses: list(waitingStatus).optional().describe('With any of these.'),
    sandbox: z.boolean().default(false).describe('Sandbox entries, in place of live ones.'),
  })
  .meta({ title: 'WaitingListFilter' });

export const WAITING_SORTS = sortsOf('WaitingListEntry', {
  CREATED_AT: ['createdAt', 'instant'],
  PLACES: ['places', 'integer'],
});

/** In the order of the line. */
export function listEntries(
  { db, workspace }: Context,
  filter: z.input<typeof waitingFilter>,
  page: PageRequest,
): Promise<Page<WaitingEntry>> {
  const { statuses, ...columns } = parse(waitingFilter, filter, 'filter');
  const where = { ...columns, workspaceId: workspace.id, status: statuses && { in: statuses } };
  return paginate(page, 'oldestFirst', {
    sorts: WAITING_SORTS,
    read: (slice) => db.waitingEntry.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.waitingEntry.count({ where }),
  });
}

export const entryById = rowReader(({ db, workspace }, ids) =>
  db.waitingEntry.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export async function entryByToken({ db }: Services, token: string): Promise<WaitingEntry | null> {
  const where = { publicToken: token };
  return isPublicToken(token) ? db.waitingEntry.findUnique({ where }) : null;
}

/** Whether the order with this id came about as an offer. */
export const wasOffered = batched(async ({ db }, orderIds: string[]) => {
  const where = { orderId: { in: orderIds } };
  const entries = await db.waitingEntry.findMany({ where, select: { orderId: true } });
  return orderIds.map((orderId) => entries.some((it) => it.orderId === orderId));
});

/** Counted from 1. Null once the entry waits no more. */
export const positionOf = batched(async ({ db }, entries: WaitingEntry[]) => {
  const line = await db.$queryRaw<{ id: string; position: number }[]>`
    SELECT id,
      (row_number() OVER (PARTITION BY "departureId", sandbox ORDER BY id))::int AS position
    FROM "WaitingEntry"
    WHERE status = 'WAITING'
      AND "departureId" = ANY(${entries.map((it) => it.departureId)}::uuid[])`;
  return entries.map((entry) => line.find((it) => it.id === entry.id)?.position ?? null);
});

export function entryUrlOf({ publicUrl }: Services, { publicToken }: WaitingEntry): string {
  return `${publicUrl}/waiting-list/${publicToken}`;
}
