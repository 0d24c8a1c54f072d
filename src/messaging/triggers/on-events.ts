import type { Context } from '../../domain/context/context.ts';
import { OPEN } from '../../domain/orders/status.ts';
import type { Event } from '../../platform/database/client.ts';
import { planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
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

/** Queues the messages that one workspace's events call for. */
export async function answerEvents(tx: Context, events: readonly Event[]): Promise<void> {
  const automations = await automationsOf(tx);
  const active = automations.actions.filter(({ activeSince }) => activeSince);
  const wanted = new Set(active.flatMap(({ triggers }) => triggers.map(({ event }) => event)));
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
  await queueDeliveries(tx, (await Promise.all(planned)).flat());
}
