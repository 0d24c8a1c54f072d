// A pause is lifted as soon as there is hope, and ends once its messages have gone. A quota that
// frees a few messages at a time is thus one pause, of which staff hear once.
import { type Services, systemContext } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { emit } from '../../domain/events/emit.ts';
import { workspaceById } from '../../domain/workspaces/find-workspaces.ts';
import {
  type DispatcherPause,
  type DispatcherType,
  Prisma,
} from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { wakeDeliveries } from '../deliveries/wake-deliveries.ts';
import { serverConfigs } from './configs.ts';
import { IN_FORCE } from './find-pauses.ts';
import { configStampOf } from './pause-dispatcher.ts';
import { pauseEventData } from './pause-event.ts';

/** Lets the held messages go now. Should the fault still be there, the first one pauses it again. */
export function liftPauses(
  services: Services,
  where: Prisma.DispatcherPauseWhereInput,
): Promise<void> {
  return transaction(services, async (tx) => {
    const lifted = await tx.db.dispatcherPause.updateManyAndReturn({
      where: { ...where, ...IN_FORCE },
      data: { nextTryAt: null, tries: 0 },
    });
    if (lifted.length === 0) return;
    await wakeDeliveries(tx, Prisma.sql`"pauseId" = ANY(${lifted.map(({ id }) => id)}::uuid[])`);
  });
}

export async function resumeServerDispatcher(
  services: Services,
  type: DispatcherType,
): Promise<void> {
  if (!serverConfigs(services.settings).some(([own]) => own === type))
    throw notFound('type', "dispatcher in the server's settings");
  await liftPauses(services, { source: type });
}

/** A pause of one sender ends with its last message, since that sender may never write again. */
function endPauses(services: Services): Promise<void> {
  return transaction(services, async (tx) => {
    const ended = await tx.db.$queryRaw<DispatcherPause[]>`
      DELETE FROM "DispatcherPause" p WHERE ("nextTryAt" IS NULL OR sender <> '')
        AND NOT EXISTS (SELECT FROM "Delivery" WHERE "pauseId" = p.id AND status = 'QUEUED')
      RETURNING *`;
    for (const pause of ended.filter(({ nextTryAt }) => !nextTryAt)) {
      for (const id of pause.workspaceIds) {
        const ctx = systemContext(tx, await workspaceById(tx, id));
        await emit(ctx, 'DISPATCHER_RESUMED', await pauseEventData(tx, pause));
      }
    }
  });
}

/** Lifts the pauses of the server's own dispatchers whose settings have changed, and ends others. */
export async function reviewPauses(services: Services): Promise<void> {
  const stamps = serverConfigs(services.settings).map(([, it]) => configStampOf(services, it));
  await liftPauses(services, { dispatcherId: null, configStamp: { notIn: stamps } });
  await endPauses(services);
}
