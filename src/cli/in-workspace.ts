import { setFlagsFromString } from 'node:v8';
import { type Context, systemContext } from '../domain/context/context.ts';
import { listWorkspaces, workspaceNamed } from '../domain/workspaces/find-workspaces.ts';
import { StartupError } from '../platform/errors.ts';
import { withServices } from '../server/with-services.ts';

/** Runs a command in the workspace with this slug, or in the only one. */
export function inWorkspace<T>(
  slug: string | undefined,
  command: (ctx: Context) => Promise<T>,
): Promise<T> {
  // On a large machine, V8 would let garbage grow to four times what a big file really needs.
  setFlagsFromString('--heap-growing-percent=25');
  // Optimising Prisma's query compiler takes 80 MB, which a few queries never earn back.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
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
