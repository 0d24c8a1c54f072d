import type { Context } from '../../domain/context/context.ts';
import type { Dispatcher, Segment } from '../../platform/database/client.ts';
import { type ActionView, actionsOf } from '../actions/find-actions.ts';
import { dispatchersOf } from '../dispatchers/dispatchers.ts';
import { segmentsOf } from '../segments/segments.ts';

/** All that a workspace has set up, read once for a batch of work. */
export interface Automations {
  actions: ActionView[];
  dispatchers: Dispatcher[];
  /** Those that some action targets. */
  segments: Segment[];
}

export async function automationsOf(ctx: Context): Promise<Automations> {
  const [actions, dispatchers] = await Promise.all([actionsOf(ctx), dispatchersOf(ctx)]);
  const targeted = actions.flatMap(({ segmentIds }) => segmentIds);
  const segments = targeted.length > 0 ? await segmentsOf(ctx) : [];
  return { actions, dispatchers, segments: segments.filter(({ id }) => targeted.includes(id)) };
}
