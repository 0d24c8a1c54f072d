import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import type { Action, Trigger } from '../../platform/database/client.ts';
import type { EmailContent } from '../templates/render-email.ts';
import { languageOf } from '../templates/words.ts';
import { MANAGED_ACTIONS } from './managed.ts';

export type ActionView = Action & { triggers: Trigger[] };

/** A workspace's actions. A managed action that it lacks, being new, is added on the way. */
export async function actionsOf(ctx: Context): Promise<ActionView[]> {
  const actions = await ctx.db.action.findMany({
    where: { workspaceId: ctx.workspace.id },
    include: { triggers: true },
    orderBy: { id: 'asc' },
  });
  const missing = Object.keys(MANAGED_ACTIONS).filter(
    (code) => !actions.some((it) => it.code === code),
  );
  if (missing.length === 0) return actions;
  await addManaged(ctx, missing);
  return actionsOf(ctx);
}

function addManaged(ctx: Context, codes: string[]): Promise<void> {
  return transaction(ctx, async ({ db, workspace }) => {
    const added = await db.action.createManyAndReturn({
      data: codes.map((code) => ({
        workspaceId: workspace.id,
        code,
        name: MANAGED_ACTIONS[code]?.name ?? code,
        managed: true,
        channel: 'EMAIL',
        content: {},
      })),
      skipDuplicates: true,
    });
    await db.trigger.createMany({
      data: added.flatMap(({ id, code }) =>
        (MANAGED_ACTIONS[code]?.events ?? []).map((event) => ({ actionId: id, event })),
      ),
    });
  });
}

/** An action's own content, over the built-in text where it is a managed one. */
export function contentOf({ workspace }: Context, action: Action): EmailContent {
  const builtIn = action.managed
    ? MANAGED_ACTIONS[action.code]?.content[languageOf(workspace)]
    : {};
  return { ...builtIn, ...(action.content as EmailContent) };
}
