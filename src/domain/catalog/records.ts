// Finding and archiving, which work alike for every kind of record in the catalogue.

import type { Db } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { demand } from '../context/actor.ts';
import { rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';

const own = (workspaceId: string): object => ({ workspaceId });

/** Each kind's name in a message, and the condition that it belongs to a workspace. */
const KINDS = {
  paxType: ['pax type', own],
  city: ['city', own],
  brand: ['brand', own],
  supplier: ['supplier', own],
  tag: ['tag', own],
  taxRate: ['tax rate', own],
  pickupPlace: ['pick-up place', own],
  pool: ['pool', own],
  resource: ['resource', own],
  seatMap: ['seat map', own],
  promoCode: ['promo code', own],
  partner: ['partner', own],
  trip: ['trip', own],
  product: ['product', own],
  productGroup: ['product group', (it: string) => ({ trip: own(it) })],
  variant: ['variant', (it: string) => ({ product: own(it) })],
} as const;

export type RecordKind = keyof typeof KINDS;

export type RecordOf<K extends RecordKind> = Awaited<ReturnType<Db[K]['findFirstOrThrow']>> & {
  id: string;
  archivedAt: Date | null;
};

/** What all of Prisma's delegates share, though their types cannot be called as a union. */
interface Table<Row> {
  findMany(query: object): Promise<Row[]>;
  update(query: object): Promise<Row>;
}

function tableOf<K extends RecordKind>({ db }: Context, kind: K): Table<RecordOf<K>> {
  return db[kind] as unknown as Table<RecordOf<K>>;
}

export function listRecords<K extends RecordKind>(
  ctx: Context,
  kind: K,
  {
    includeArchived,
    ...where
  }: { includeArchived?: boolean | null; [column: string]: unknown } = {},
): Promise<RecordOf<K>[]> {
  if (includeArchived) demand(ctx, 'manageCatalog');
  const archivedAt = includeArchived ? undefined : null;
  return tableOf(ctx, kind).findMany({
    where: { ...where, ...KINDS[kind][1](ctx.workspace.id), archivedAt },
    orderBy: { id: 'asc' },
  });
}

/** The reader of one kind. It finds archived records too. */
export function recordById<K extends RecordKind>(
  kind: K,
): (ctx: Context, id: string) => Promise<RecordOf<K> | null> {
  return rowReader((ctx, ids) =>
    tableOf(ctx, kind).findMany({
      where: { id: { in: ids }, ...KINDS[kind][1](ctx.workspace.id) },
    }),
  );
}

export async function requireRecord<K extends RecordKind>(
  ctx: Context,
  kind: K,
  recordId: string,
  field = 'id',
): Promise<RecordOf<K>> {
  const [label, belongsTo] = KINDS[kind];
  const where = { id: parse(id, recordId, field), ...belongsTo(ctx.workspace.id) };
  const [record] = await tableOf(ctx, kind).findMany({ where });
  if (!record) throw notFound(field, label);
  return record;
}

/** Refuses a list of ids unless each is one of the workspace's trips. */
export async function checkTripIds(
  { db, workspace }: Context,
  tripIds: readonly string[],
  field: string,
): Promise<void> {
  const where = { id: { in: [...tripIds] }, workspaceId: workspace.id };
  const known = byId(await db.trip.findMany({ where, select: { id: true } }));
  const unknown = tripIds.findIndex((tripId) => !known.has(tripId));
  if (unknown >= 0) throw notFound(`${field}[${unknown}]`, 'trip');
}

/** Finds a record and changes it, as one catalogue edit. */
export function editRecord<K extends RecordKind, T extends object>(
  ctx: Context,
  kind: K,
  recordId: string,
  edit: (tx: Context, record: RecordOf<K>) => Promise<T>,
): Promise<T> {
  return editCatalog(ctx, `${kind}.updated`, async (tx) =>
    edit(tx, await requireRecord(tx, kind, recordId)),
  );
}

/** Takes a record off sale, or puts it back. Nothing is deleted, so orders stay whole. */
export function setArchived<K extends RecordKind>(
  ctx: Context,
  kind: K,
  recordId: string,
  archived: boolean,
): Promise<RecordOf<K>> {
  return editRecord(ctx, kind, recordId, (tx, record) => {
    const archivedAt = archived ? (record.archivedAt ?? tx.clock.now()) : null;
    return tableOf(tx, kind).update({ where: { id: record.id }, data: { archivedAt } });
  });
}
