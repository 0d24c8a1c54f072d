import type { Context } from '../../domain/context/context.ts';
import type { Event } from '../../platform/database/client.ts';
import { planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { causeOf, subjectOf } from '../subject.ts';
import { automationsOf } from './automations.ts';
import { byEvent, firingActions } from './verdict.ts';

/** Queues the messages that one workspace's events call for. */
export async function answerEvents(tx: Context, events: readonly Event[]): Promise<void> {
  const automations = await automationsOf(tx);
  const active = automations.actions.filter(({ activeSince }) => activeSince);
  const wanted = new Set(active.flatMap(({ triggers }) => triggers.map(({ event }) => event)));
  const planned = events
    .filter(({ name }) => wanted.has(name))
    .map(async (event) => {
      const subject = await subjectOf(tx, causeOf(event));
      const actions = await firingActions(tx, automations, subject, byEvent);
      return actions.flatMap((action) =>
        planDeliveries(tx, automations.dispatchers, action, subject),
      );
    });
  await queueDeliveries(tx, (await Promise.all(planned)).flat());
}
