import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import type { TriggerKind } from '../../platform/database/client.ts';
import { isOutage } from '../../platform/database/faults.ts';

/** Runs `work` for each workspace with an active trigger of a kind. One's fault stops no other. */
export async function forWorkspacesWith(
  services: Services,
  kind: TriggerKind,
  work: (ctx: Context) => Promise<void>,
): Promise<void> {
  const actions = { some: { activeSince: { not: null }, triggers: { some: { kind } } } };
  for (const workspace of await services.db.workspace.findMany({ where: { actions } })) {
    await work(systemContext(services, workspace)).catch((error) => {
      if (isOutage(error)) throw error;
      services.log.error({ workspace: workspace.slug, kind, error }, 'triggers failed');
    });
  }
}
