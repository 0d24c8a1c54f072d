import { renewEnrollments } from '../domain/payments/renewals.ts';
import { workspaceNamed } from '../domain/workspaces/find-workspaces.ts';
import { modulesOf } from '../messaging/director/modules.ts';
import { loadPlugins } from '../server/plugins.ts';
import { withServices } from '../server/with-services.ts';

interface Flags {
  workspace?: string;
  plugin?: string[];
  json?: boolean;
}

export async function renew({ workspace: slug, plugin = [], json }: Flags): Promise<void> {
  const setUps = await loadPlugins(plugin);
  const tally = await withServices(async ({ services }) => {
    if (slug) await workspaceNamed(services, slug);
    for (const setUp of setUps) await setUp({ modules: modulesOf(services) });
    return renewEnrollments(services, { onDemand: true, slug });
  });
  console.log(
    json
      ? JSON.stringify(tally)
      : `Orders made: ${tally.orders}. Enrollments that failed: ${tally.failed}.`,
  );
  if (tally.failed > 0) process.exitCode = 1;
}
