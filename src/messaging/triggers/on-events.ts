import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import type { ClaimedEvent } from '../../domain/events/emit.ts';
import { OPEN } from '../../domain/orders/status.ts';
import type { Workspace } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { MANAGED_ACTIONS } from '../actions/managed.ts';
import { planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { planNotifications } from '../resellers/plan-notifications.ts';
import { type Cause, causeOf, type Subject, subjectOf } from '../subject.ts';
import { automationsOf } from './automations.ts';
import { byEvent, firingActions } from './verdict.ts';

/**
 * A message to a group concerns each of its orders. They share the cause, so whoever is addressed
 * for several of them, as the group's contact is, gets one message.
 */
async function subjectsOf(tx: Context, cause: Cause): Promise<Subject[]> {
  const where = {
    groupId: String(cause.data.groupId),
    workspaceId: tx.workspace.id,
    sandbox: false,
    status: { in: [...OPEN, 'LOCKED' as const] },
  };
  const isToGroup = ['GROUP_MESSAGE_CREATED', 'GROUP_MESSAGE_UPDATED'].includes(cause.name);
  const orders = isToGroup ? await tx.db.order.findMany({ where, orderBy: { id: 'asc' } }) : [];
  return Promise.all(
    (orders.length > 0 ? orders : [undefined]).map((it) => subjectOf(tx, cause, it)),
  );
}

async function answerInWorkspace(tx: Context, events: readonly ClaimedEvent[]): Promise<void> {
  const automations = await automationsOf(tx);
  const active = automations.actions.filter(({ activeSince }) => activeSince);
  const subscriptions = active.filter(({ subscriberId }) => subscriberId);
  const own = active.filter(({ subscriberId }) => !subscriberId);
  const wanted = new Set(own.flatMap(({ triggers }) => triggers.map(({ event }) => event)));
  const planned = events
    .filter(({ name }) => wanted.has(name))
    .map(async (event) => {
      const answers = (await subjectsOf(tx, causeOf(event))).map(async (subject) => {
        const actions = await firingActions(tx, automations, subject, byEvent);
        return actions.flatMap((action) =>
          planDeliveries(tx, automations.dispatchers, action, subject),
        );
      });
      return (await Promise.all(answers)).flat();
    });
  const notifications = planNotifications(tx, subscriptions, events);
  await queueDeliveries(tx, (await Promise.all([...planned, notifications])).flat());
}

/**
 * Spares reading a workspace's automations for events that no action waits for. One that still
 * lacks a managed action is among them, since that reading adds it, and so is one that invoices by
 * itself.
 */
export function workspacesThatListen(
  { db }: Services,
  events: readonly ClaimedEvent[],
): Promise<Workspace[]> {
  const ids = unique(events.flatMap(({ workspaceId }) => workspaceId ?? []));
  const names = unique(events.map(({ name }) => name));
  return db.$queryRaw<Workspace[]>`
    SELECT * FROM "Workspace" w WHERE id = ANY(${ids}::uuid[]) AND (
      "autoInvoice" OR EXISTS (
        SELECT FROM "Action" a JOIN "Trigger" t ON t."actionId" = a.id
        WHERE a."workspaceId" = w.id AND a."deletedAt" IS NULL AND a."activeSince" IS NOT NULL
          AND t.event = ANY(${names}::text[]))
      OR NOT ${Object.keys(MANAGED_ACTIONS)}::text[] <@ ARRAY(
        SELECT code FROM "Action" WHERE "workspaceId" = w.id AND "deletedAt" IS NULL))
    ORDER BY id`;
}

/** Queues the messages that the events call for. */
export async function answerEvents(
  tx: Services,
  workspaces: readonly Workspace[],
  events: readonly ClaimedEvent[],
): Promise<void> {
  for (const workspace of workspaces) {
    const own = events.filter(({ workspaceId }) => workspaceId === workspace.id);
    await answerInWorkspace(systemContext(tx, workspace), own);
  }
}
