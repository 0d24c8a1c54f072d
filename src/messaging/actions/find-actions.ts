import { rowReader } from '../../domain/context/batched.ts';
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import type { Action, Trigger } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { triggerInput, triggerRow } from '../triggers/trigger-input.ts';
import type { ManagedAction } from './built-in/managed-action.ts';
import { MANAGED_ACTIONS } from './managed.ts';

export type ActionView = Action & { triggers: Trigger[] };

export const WITH_TRIGGERS = { triggers: { orderBy: { id: 'asc' } } } as const;

/** A workspace's actions. A managed action that it lacks, being new, is added on the way. */
export async function actionsOf(ctx: Context): Promise<ActionView[]> {
  const actions = await ctx.db.action.findMany({
    where: { workspaceId: ctx.workspace.id, deletedAt: null },
    include: WITH_TRIGGERS,
    orderBy: { id: 'asc' },
  });
  const missing = Object.entries(MANAGED_ACTIONS).filter(
    ([code]) => !actions.some((it) => it.code === code),
  );
  if (missing.length === 0) return actions;
  await addManagedActions(ctx, missing);
  return actionsOf(ctx);
}

/** Adds those that are not there, also when another process adds them at the same moment. */
export function addManagedActions(
  ctx: Context,
  wanted: [code: string, ManagedAction][],
): Promise<void> {
  return transaction(ctx, async ({ db, workspace, clock }) => {
    const added = await db.action.createManyAndReturn({
      data: wanted.map(([code, { name, priorityGroup, priority, since = 1 }]) => ({
        workspaceId: workspace.id,
        code,
        name,
        priorityGroup,
        priority,
        activeSince: since <= workspace.firstRelease ? clock.now() : null,
        managed: true,
        channel: 'EMAIL',
        content: {},
      })),
      skipDuplicates: true,
    });
    const triggers = added.flatMap(({ id: actionId, code }) =>
      (new Map(wanted).get(code)?.triggers ?? []).map((it) => ({
        ...triggerRow(triggerInput.parse(it), code),
        actionId,
      })),
    );
    await db.trigger.createMany({ data: triggers });
  });
}

/** Deleted ones too, since their deliveries remain. */
export const actionById = rowReader(({ db, workspace }, ids) =>
  db.action.findMany({
    where: { id: { in: ids }, workspaceId: workspace.id },
    include: WITH_TRIGGERS,
  }),
);

export async function requireAction(
  ctx: Context,
  actionId: string,
  field = 'id',
): Promise<ActionView> {
  const action = await actionById(ctx, parse(id, actionId, field));
  if (!action || action.deletedAt) throw notFound(field, 'action');
  return action;
}
