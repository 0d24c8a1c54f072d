import type { Services } from '../../domain/context/context.ts';
import type { EventData } from '../../domain/events/emit.ts';
import type { DispatcherPause } from '../../platform/database/client.ts';
import { CHANNEL_OF } from './configs.ts';

/** What DISPATCHER_PAUSED and DISPATCHER_RESUMED tell. The server's own has no id and no name. */
export async function pauseEventData(
  { db }: Services,
  { dispatcherId, type, sender, reason, since }: DispatcherPause,
): Promise<EventData> {
  const own = dispatcherId ? await db.dispatcher.findUnique({ where: { id: dispatcherId } }) : null;
  return {
    dispatcherId,
    name: own?.name ?? null,
    type,
    channel: CHANNEL_OF[type],
    sender: sender || null,
    reason,
    since: since.toISOString(),
  };
}
