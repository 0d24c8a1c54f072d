// Many orders in one statement. `add_imported_orders` is in the migrations.

import { newId } from '../../../platform/crypto.ts';
import type {
  GiftCertificate,
  Note,
  Order,
  Payment,
  Refund,
} from '../../../platform/database/client.ts';
import { toJson } from '../../../platform/json.ts';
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
async function renewTakenCodes(tx: Context, orders: Order[]): Promise<void> {
  const { db, workspace } = tx;
  const stored = await db.$queryRaw<{ code: string }[]>`
    SELECT code FROM unnest(${orders.map(({ code }) => code)}::text[]) AS wanted(code)
    WHERE (SELECT true FROM "Order" WHERE "workspaceId" = ${workspace.id}::uuid AND code = wanted.code)`;
  const taken = new Set(stored.map(({ code }) => code));
  const clashing = orders.filter(({ code }) => taken.size === taken.add(code).size);
  for (const order of clashing) order.code = newOrderCode();
  if (clashing.length > 0) await renewTakenCodes(tx, orders);
}

/** A client who is known stays as they are. */
export async function writeOrders(tx: Context, all: ImportedOrder[]): Promise<void> {
  if (all.length === 0) return;
  const { db, workspace, actor } = tx;
  const orders = all.map(({ order }) => order);
  await renewTakenCodes(tx, orders);
  const document = toJson({
    actorId: actor.id,
    timeZone: workspace.timeZone,
    orders,
    clients: orders.map(clientRowOf),
    participants: all.flatMap((it) => it.participants),
    bookings: all.flatMap((it) => it.bookings),
    payments: all.flatMap((it) => it.payments),
    refunds: all.flatMap((it) => it.refunds),
    notes: all.flatMap((it) => it.notes),
    certificates: all.flatMap((it) => it.certificate ?? []),
  });
  await db.$executeRaw`SELECT add_imported_orders(${workspace.id}::uuid, ${document}::jsonb)`;
}
