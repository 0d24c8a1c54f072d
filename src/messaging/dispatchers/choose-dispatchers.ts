import type { Channel, Dispatcher, DispatcherType } from '../../platform/database/client.ts';
import { CHANNEL_OF } from './configs.ts';

export interface Errand {
  channel: Channel;
  event: string;
  /** Null: the workspace's own. Undefined: it has nothing to do with brands. */
  brand: string | null | undefined;
  /** The dispatcher that its action is bound to. */
  dispatcherId?: string | null;
  /** The type of dispatcher that code has asked for. */
  via?: DispatcherType | null;
}

export function highest<T extends { priority: number }>(rivals: readonly T[]): T[] {
  const top = Math.max(...rivals.map(({ priority }) => priority));
  return rivals.filter(({ priority }) => priority === top);
}

/** Those that a message goes through. With none, it goes through the server's own. */
export function chooseDispatchers(all: readonly Dispatcher[], errand: Errand): Dispatcher[] {
  if (errand.dispatcherId) return all.filter(({ id }) => id === errand.dispatcherId);
  return highest(
    all.filter(
      ({ enabled, type, events, brand }) =>
        enabled &&
        CHANNEL_OF[type] === errand.channel &&
        type === (errand.via ?? type) &&
        (events.length === 0 || events.includes(errand.event)) &&
        (brand === null || errand.brand === undefined || brand === errand.brand),
    ),
  );
}
