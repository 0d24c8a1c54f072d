// Triggers relative to departure. Nothing is planned ahead: each minute it looks at where orders
// stand, so a reschedule or a cancellation needs no undoing.

import type { Context, Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { TICKETED } from '../../domain/tickets/tickets.ts';
import { after, DAY, MINUTE } from '../../platform/clock.ts';
import type { Order } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import type { ActionView } from '../actions/find-actions.ts';
import { type NewDelivery, planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { type Cause, subjectOf } from '../subject.ts';
import { type Automations, automationsOf } from './automations.ts';
import { isSuperseded } from './superseded.ts';
import { type Fits, firingActions } from './verdict.ts';
import { forWorkspacesWith } from './workspaces-with.ts';

const PAGE = 200;

/** How late a message that is due at or after departure may still go. */
const LATE_LIMIT = 7 * DAY;

/**
 * Marks and returns orders whose moment has come. Of two schedulers, one gets each order. A moment
 * before an order's import was the old system's, unless the order has been moved since.
 */
function claimDue({ db, workspace, clock }: Context, minutes: number): Promise<Order[]> {
  const latest = after(clock.now(), minutes * MINUTE);
  const earliest = minutes > 0 ? clock.now() : after(latest, -LATE_LIMIT);
  return db.$queryRaw<Order[]>`
    WITH marked AS (
      INSERT INTO "DepartureMark" ("orderId", "startsAt", "minutesBefore")
      SELECT id, "startsAt", ${minutes}::int FROM "Order" o
      WHERE "workspaceId" = ${workspace.id}::uuid AND NOT sandbox AND status::text = ANY(${TICKETED})
        AND "startsAt" > ${earliest} AND "startsAt" <= ${latest}
        AND ("importedAt" IS NULL OR "movedFrom" IS NOT NULL OR "mayDecline"
          OR "startsAt" - ${minutes}::int * interval '1 minute' > "importedAt")
        AND NOT EXISTS (
          SELECT FROM "DepartureMark" m
          WHERE (m."orderId", m."startsAt", m."minutesBefore") = (o.id, o."startsAt", ${minutes}::int))
      ORDER BY id LIMIT ${PAGE}
      ON CONFLICT DO NOTHING RETURNING "orderId"
    )
    SELECT o.* FROM "Order" o JOIN marked ON marked."orderId" = o.id`;
}

/** The minutes before departure at which some action fires. */
function momentsOf({ actions }: Automations): number[] {
  const triggers = actions.flatMap((it) => (it.activeSince ? it.triggers : []));
  return unique(triggers.flatMap(({ minutesBefore }) => minutesBefore ?? []));
}

const dueAt = (order: Order, minutes: number): Date =>
  after(order.startsAt as Date, -minutes * MINUTE);

function causeAt(order: Order, minutes: number): Cause {
  const due = dueAt(order, minutes);
  // Whoever books late is still reminded, but a new action does not reach into the past.
  const at = due > order.createdAt ? due : order.createdAt;
  const key = `departure ${minutes} ${order.startsAt?.getTime()} ${order.id}`;
  return { key, name: 'DEPARTURE', at, data: {} };
}

/** The deliveries for one order, less the reminders that a later one has overtaken. */
async function planFor(
  tx: Context,
  automations: Automations,
  order: Order,
  minutes: number,
): Promise<NewDelivery[]> {
  const subject = await subjectOf(tx, causeAt(order, minutes), order);
  function firingAt(moment: number): Promise<ActionView[]> {
    const cause = causeAt(order, moment);
    const fits: Fits = ({ minutesBefore }, _, { activeSince }) =>
      minutesBefore === moment && activeSince !== null && activeSince <= cause.at;
    return firingActions(tx, automations, { ...subject, cause }, fits);
  }
  const alsoDue = momentsOf(automations).filter(
    (moment) => moment > 0 && moment < minutes && dueAt(order, moment) <= subject.now,
  );
  const [actions = [], ...later] = await Promise.all([minutes, ...alsoDue].map(firingAt));
  return actions
    .filter((action) => !isSuperseded(action, later.flat()))
    .flatMap((action) => planDeliveries(tx, automations.dispatchers, action, subject));
}

async function runPage(tx: Context, automations: Automations, minutes: number): Promise<boolean> {
  const orders = await claimDue(tx, minutes);
  const planned = orders.map((order) => planFor(tx, automations, order, minutes));
  await queueDeliveries(tx, (await Promise.all(planned)).flat());
  return orders.length === PAGE;
}

export function runDepartureTriggers(services: Services): Promise<void> {
  return forWorkspacesWith(services, 'DEPARTURE', async (ctx) => {
    const automations = await automationsOf(ctx);
    for (const minutes of momentsOf(automations)) {
      while (await transaction(ctx, (tx) => runPage(tx, automations, minutes)));
    }
  });
}
