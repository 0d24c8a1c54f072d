// The daily schedule. A run goes through the orders a page at a time, each page in a transaction
// that holds the workspace's cursor, so schedulers share the work and a crash loses none of it.
import type { Context, Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { addDays, dayIn, instantOf } from '../../platform/calendar.ts';
import type { Order, ScheduleCursor } from '../../platform/database/client.ts';
import type { ActionView } from '../actions/find-actions.ts';
import { type NewDelivery, planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { subjectOf } from '../subject.ts';
import { type Automations, automationsOf } from './automations.ts';
import { narrowOrders } from './narrow-orders.ts';
import { filterOf } from './trigger-input.ts';
import { firingActions } from './verdict.ts';
import { forWorkspacesWith } from './workspaces-with.ts';

const RUNS_AT = '02:00';
const MAX_CATCH_UP_DAYS = 31;
const PAGE = 200;
/** The most orders that a page is picked from, so that no plan can read all for each page. */
const SPAN = 5000;
const BEFORE_ALL_IDS = '00000000-0000-0000-0000-000000000000';
const AFTER_ALL_IDS = 'ffffffff-ffff-ffff-ffff-ffffffffffff';

interface Day {
  day: string;
  at: Date;
}

function dayAt({ workspace }: Context, day: string): Day {
  return { day, at: instantOf(`${day}T${RUNS_AT}`, workspace.timeZone) };
}

function lastDueDay(ctx: Context): string {
  const today = dayIn(ctx.workspace.timeZone, ctx.clock.now());
  return dayAt(ctx, today).at <= ctx.clock.now() ? today : addDays(today, -1);
}

/**
 * After downtime an action fires once, for the latest missed day on which it would have. It does
 * not if that was before the trip, and the trip has left since. `days` come latest first.
 */
async function planForOrder(
  tx: Context,
  automations: Automations,
  order: Order,
  days: Day[],
): Promise<NewDelivery[]> {
  const now = tx.clock.now();
  const base = await subjectOf(tx, { key: '', name: 'SCHEDULE', at: now, data: {} }, order);
  const fired = new Set<ActionView>();
  const planned: NewDelivery[] = [];
  for (const { day, at } of days) {
    const isStale =
      day !== days[0]?.day && order.startsAt && at < order.startsAt && order.startsAt <= now;
    if ((order.importedAt ?? order.createdAt) > at || isStale) continue;
    const subject = {
      ...base,
      today: day,
      cause: { ...base.cause, at, key: `daily ${day} ${order.id}` },
    };
    const actions = await firingActions(
      tx,
      automations,
      subject,
      ({ kind }, _, { activeSince }) =>
        kind === 'SCHEDULE' && activeSince !== null && activeSince <= at,
    );
    for (const action of actions.filter((it) => !fired.has(it))) {
      fired.add(action);
      planned.push(...planDeliveries(tx, automations.dispatchers, action, subject));
    }
  }
  return planned;
}

/** Returns whether there may be more to do. */
async function runPage(tx: Context): Promise<boolean> {
  const { db, workspace } = tx;
  const due = lastDueDay(tx);
  const [cursor] = await db.$queryRaw<ScheduleCursor[]>`
    SELECT * FROM "ScheduleCursor" WHERE "workspaceId" = ${workspace.id}::uuid AND "doneThrough" < ${due}
    FOR UPDATE SKIP LOCKED`;
  if (!cursor) return false;

  const lastDay = cursor.runningThrough ?? due;
  const days = Array.from({ length: MAX_CATCH_UP_DAYS }, (_, back) => addDays(lastDay, -back))
    .filter((day) => day > cursor.doneThrough)
    .map((day) => dayAt(tx, day));
  const automations = await automationsOf(tx);
  const items = automations.actions
    .filter(({ activeSince }) => activeSince)
    .flatMap(({ triggers }) => triggers.filter(({ kind }) => kind === 'SCHEDULE').map(filterOf));
  const run = { workspace, lastDay, firstDay: days.at(-1)?.day ?? lastDay };
  const after = cursor.afterOrderId ?? BEFORE_ALL_IDS;
  const spanEnd = await db.order.findFirst({
    where: { workspaceId: workspace.id, sandbox: false, id: { gt: after } },
    select: { id: true },
    orderBy: { id: 'asc' },
    skip: SPAN - 1,
  });
  const orders = await db.$queryRaw<Order[]>`
    SELECT * FROM "Order"
    WHERE "workspaceId" = ${workspace.id}::uuid AND NOT sandbox
      AND id > ${after}::uuid AND id <= ${spanEnd?.id ?? AFTER_ALL_IDS}::uuid
      AND ${narrowOrders({ mode: 'Or', items }, run)}
    ORDER BY id LIMIT ${PAGE}`;

  const planned = await Promise.all(
    orders.map((order) => planForOrder(tx, automations, order, days)),
  );
  await queueDeliveries(tx, planned.flat());
  const reached = orders[PAGE - 1] ?? spanEnd;
  const data = reached
    ? { runningThrough: lastDay, afterOrderId: reached.id }
    : { doneThrough: lastDay, runningThrough: null, afterOrderId: null };
  await db.scheduleCursor.update({ where: { workspaceId: workspace.id }, data });
  return true;
}

export function runDailySchedules(services: Services): Promise<void> {
  return forWorkspacesWith(services, 'SCHEDULE', async (ctx) => {
    const data = {
      workspaceId: ctx.workspace.id,
      doneThrough: addDays(lastDueDay(ctx), -MAX_CATCH_UP_DAYS),
    };
    await ctx.db.scheduleCursor.createMany({ data, skipDuplicates: true });
    while (await transaction(ctx, runPage));
  });
}
