// An order that is here already is left as it is, since it may have been paid or changed here.

import type { Column } from '../../../platform/csv/columns.ts';
import type { Order } from '../../../platform/database/client.ts';
import { toMajor } from '../../../platform/money.ts';
import { batched } from '../../context/batched.ts';
import { isVoid } from '../../orders/status.ts';
import { OUTING } from './columns.ts';
import { MONEY } from './money-columns.ts';
import { readStatus } from './read-status.ts';
import type { RecordRows } from './record-rows.ts';

export type KnownOrder = Pick<
  Order,
  'code' | 'status' | 'startingOn' | 'currency' | 'total' | 'paid' | 'refunded' | 'partnerId'
>;

/** By the key of its import or, in a file that this workspace exported, by its code. */
export const knownOrder = batched(
  async ({ db, workspace }, wishes: { key: string; code?: string }[]) => {
    const found = await db.$queryRaw<(KnownOrder & { wish: number })[]>`
    SELECT wish::int, o.code, status, "startingOn", currency, total, paid, refunded, "partnerId"
    FROM unnest(${wishes.map((it) => it.key)}::text[], ${wishes.map((it) => it.code ?? '')}::text[])
      WITH ORDINALITY AS wanted(key, code, wish), LATERAL (
      (SELECT * FROM "Order" WHERE "workspaceId" = ${workspace.id}::uuid AND "importKey" = wanted.key
        ORDER BY "workspaceId", "importKey" LIMIT 1)
      UNION ALL
      (SELECT * FROM "Order"
        WHERE wanted.code <> '' AND "workspaceId" = ${workspace.id}::uuid AND code = wanted.code
        ORDER BY "workspaceId", code LIMIT 1)
      LIMIT 1
    ) o`;
    const byWish = new Map(found.map((it) => [it.wish, it]));
    return wishes.map((_, at): KnownOrder | undefined => byWish.get(at + 1));
  },
);

/** What the report says of it. */
export function remarkOn(order: KnownOrder, rows: RecordRows): string {
  const given = <V>(column: Column<V>): V | undefined => rows.rowWith(column)?.get(column);
  const isOneOf = (column: Column<string>, ...amounts: bigint[]): boolean =>
    given(column) === undefined ||
    amounts.some((it) => Number(toMajor(it, order.currency)) === Number(given(column)));
  const { total, paid, refunded, startingOn, partnerId } = order;
  const differences = [
    isVoid({ status: readStatus(rows) }) !== isVoid(order) && 'status',
    !given(OUTING.date)?.startsWith(startingOn ?? '') && 'day',
    !partnerId && !isOneOf(MONEY.total, total, total + refunded) && 'total',
    !isOneOf(MONEY.paid, paid, paid + refunded) && 'paid amount',
  ].filter((it) => it !== false);
  if (differences.length === 0) return 'Here already, and left as it is.';
  return `Here already as ${order.code}, with another ${differences.join(' and ')}. It was left as it is.`;
}
