import { type Context, systemContext } from '../domain/context/context.ts';
import { listWorkspaces, workspaceNamed } from '../domain/workspaces/find-workspaces.ts';
import { StartupError } from '../platform/errors.ts';
import { withServices } from '../server/with-services.ts';
import { spareMemory } from './spare-memory.ts';

/** Runs a command in the workspace with this slug, or in the only one. */
export function inWorkspace<T>(
  slug: string | undefined,
  command: (ctx: Context) => Promise<T>,
): Promise<T> {
  spareMemory();
  return withServices(async ({ services }) => {
    const workspace = await workspaceNamed(services, slug);
    if (workspace) return command(systemContext(services, workspace));
    const slugs = (await listWorkspaces(services)).map((it) => it.slug);
    throw new StartupError(
      slugs.length > 0
        ? `Name a workspace with --workspace: ${slugs.join(', ')}.`
        : 'There is no workspace yet. Make one with `waypost create workspace`.',
    );
  });
}
