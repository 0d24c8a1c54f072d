// Turns a daily trigger's plain rules into SQL, so that a run reads only orders that may match.
// It may let too many through, never too few: the filter itself has the last word.
import { addDays, startOfDay } from '../../platform/calendar.ts';
import { Prisma, type Workspace } from '../../platform/database/client.ts';
import { exponentOf } from '../../platform/money.ts';
import { isNumeric } from '../filters/comparisons.ts';
import type { Filter, Rule } from '../filters/filter.ts';

const { sql, raw, join } = Prisma;

const ANY = sql`true`;
const SIGNS: Record<string, string> = { Exact: '=', Gt: '>', Gte: '>=', Lt: '<', Lte: '<=' };

const AMOUNTS: Record<string, Prisma.Sql> = {
  'order.totalPrice': sql`total`,
  'order.totalPaid': sql`paid`,
  'order.balance': sql`(
    CASE WHEN status IN ('CANCELLED', 'REJECTED') THEN "cancellationFee" ELSE total END - paid)`,
};

const DAYS: Record<string, Prisma.Sql> = {
  'order.startDate': sql`"startingOn"`,
  'order.endDate': sql`"endingOn"`,
  'order.balanceDueDate': sql`"balanceDueOn"`,
};

const INSTANTS: Record<string, Prisma.Sql> = {
  'order.orderCreated': sql`"createdAt"`,
  'order.fullyPaidDate': sql`"fullyPaidAt"`,
};

export interface Run {
  workspace: Workspace;
  firstDay: string;
  lastDay: string;
}

function narrowRule(
  { input_key: key, match_mode: mode, target_value: target }: Rule,
  run: Run,
): Prisma.Sql {
  const { currency, timeZone } = run.workspace;
  if (key === 'order.status' && typeof target === 'string' && mode.endsWith('Exact')) {
    return sql`status::text ${raw(mode === 'Exact' ? '=' : '<>')} ${target}`;
  }
  if (key === 'order.instalmentDueDate' && SIGNS[mode]) return sql`instalments <> '[]'`;
  const [sign, amount, day] = [SIGNS[mode], AMOUNTS[key], DAYS[key] ?? INSTANTS[key]];
  if (!sign || !isNumeric(target)) return ANY;
  if (amount) {
    const minor = sql`${String(target)}::numeric * ${10 ** exponentOf(currency)}::int`;
    return sql`(currency <> ${currency} OR ${amount} ${raw(sign)} ${minor})`;
  }
  const since = Number(target);
  if (!day || !Number.isInteger(since) || Math.abs(since) > 100_000) return ANY;
  // Postgres is not asked about zones: it reads some names, such as CET, without summer time.
  const startOf = (date: string): string | Date =>
    key in INSTANTS ? startOfDay(date, timeZone) : date;
  const [from, until] = [addDays(run.firstDay, -since), addDays(run.lastDay, 1 - since)];
  const notAfter = sign.startsWith('<') ? ANY : sql`${day} < ${startOf(until)}`;
  const notBefore = sign.startsWith('>') ? ANY : sql`${day} >= ${startOf(from)}`;
  return sql`(${notAfter} AND ${notBefore})`;
}

export function narrowOrders({ mode, items }: Filter, run: Run): Prisma.Sql {
  const parts = items.map((item) =>
    'Rule' in item ? narrowRule(item.Rule, run) : narrowOrders(item, run),
  );
  return parts.length === 0 ? ANY : sql`(${join(parts, mode === 'And' ? ' AND ' : ' OR ')})`;
}
