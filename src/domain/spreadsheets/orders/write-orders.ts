// Many orders in one statement. `add_imported_orders` is in the migrations.

import { newId } from '../../../platform/crypto.ts';
import type {
  GiftCertificate,
  Note,
  Order,
  Payment,
  Refund,
} from '../../../platform/database/client.ts';
import { chunksOf } from '../../../platform/lists.ts';
import type { Context } from '../../context/context.ts';
import { newOrderCode } from '../../orders/order-code.ts';
import type { OrderRows } from '../../orders/write-order.ts';
import { clientRowOf } from '../../orders/write-order.ts';
import type { RecordReading } from './reading.ts';

export interface ImportedOrder extends OrderRows {
  payments: Payment[];
  refunds: Refund[];
  notes: Note[];
  certificate?: GiftCertificate;
}

/** The columns in which an imported order differs from one that is made now. */
export function importedColumns(
  { rows, now }: RecordReading,
  importKey: string,
  createdAt: Date,
): Partial<Order> {
  // Lists and searches go by id, so its id is that of the time when it was booked.
  const id = newId({ msecs: Number(createdAt), seq: rows.first.number });
  const maker = { origin: 'STAFF', sandbox: false, apiKeyId: null, userId: null } as const;
  return { id, createdAt, importedAt: now, importKey, ...maker };
}

export function importedNote(
  { ctx, now }: RecordReading,
  orderId: string,
  text: string,
  forGuides: boolean,
): Note {
  const blank = { clientId: null, departureId: null, actorId: null, editedAt: null };
  return {
    ...blank,
    id: newId(),
    workspaceId: ctx.workspace.id,
    orderId,
    text,
    forGuides,
    createdAt: now,
  };
}

/** Among a hundred thousand random codes, two alike are to be expected now and then. */
async function freeCodes(tx: Context, codes: string[]): Promise<string[]> {
  const stored = await tx.db.$queryRaw<{ code: string }[]>`
    SELECT code FROM unnest(${codes}::text[]) AS wanted(code) WHERE (
      SELECT true FROM "Order" WHERE "workspaceId" = ${tx.workspace.id}::uuid AND code = wanted.code
      ORDER BY "workspaceId", code LIMIT 1)`;
  const taken = new Set(stored.map(({ code }) => code));
  const free = codes.map((code) => (taken.size < taken.add(code).size ? code : newOrderCode()));
  return free.every((code, at) => code === codes[at]) ? codes : freeCodes(tx, free);
}

/** Postgres takes a column that is left out as null. */
function jsonOfRow(row: object): string {
  const filled: Record<string, unknown> = {};
  for (const [column, value] of Object.entries(row))
    if (value !== null) filled[column] = typeof value === 'bigint' ? String(value) : value;
  return JSON.stringify(filled);
}

/** Prisma keeps the parameters of its last hundred statements in memory, so they are kept small. */
const ORDERS_A_STATEMENT = 25;

/** Orders that wait to be written. They are kept as JSON, which takes far less memory than plans. */
export class OrderBatch {
  readonly #codes: string[] = [];
  /** For each order, its rows by table. */
  readonly #rows: Record<string, string[]>[] = [];

  get size(): number {
    return this.#codes.length;
  }

  add({
    order,
    participants,
    bookings,
    payments,
    refunds,
    notes,
    certificate,
  }: ImportedOrder): void {
    const certificates = certificate ? [certificate] : [];
    const rows = {
      orders: [order],
      clients: [clientRowOf(order)],
      participants,
      bookings,
      payments,
      refunds,
      notes,
      certificates,
    };
    this.#codes.push(order.code);
    this.#rows.push(
      Object.fromEntries(Object.entries(rows).map(([table, own]) => [table, own.map(jsonOfRow)])),
    );
  }

  /** A client who is known stays as they are. */
  async write(tx: Context): Promise<void> {
    if (this.size === 0) return;
    const { db, workspace, actor } = tx;
    const codes = await freeCodes(tx, this.#codes);
    let done = 0;
    for (const some of chunksOf(this.#rows, ORDERS_A_STATEMENT)) {
      const tables = Object.keys(some[0] ?? {}).map(
        (table) => `"${table}":[${some.flatMap((it) => it[table]).join()}]`,
      );
      await db.$executeRaw`
        SELECT add_imported_orders(${workspace.id}::uuid, ${actor.id}::uuid, ${workspace.timeZone},
          ${codes.slice(done, done + some.length)}::text[], ${`{${tables.join()}}`}::jsonb)`;
      done += some.length;
    }
  }
}
