import type { z } from 'zod';
import type { Workspace } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { depositSettingsFrom } from '../workspaces/deposit-settings.ts';
import { checkedForInvoices, workspaceChanges } from '../workspaces/workspace-input.ts';
import { editCatalog } from './edit-catalog.ts';

/** A catalogue edit, since the workspace's deposit terms and required fields shape every quote. */
export function updateWorkspace(
  ctx: Context,
  input: z.input<typeof workspaceChanges>,
): Promise<Workspace> {
  const { depositPercent, depositAmount, ...fields } = parse(workspaceChanges, input);
  const deposit = depositSettingsFrom({ depositPercent, depositAmount }, ctx.workspace.currency);
  return editCatalog(ctx, 'workspace.updated', async (tx) => {
    await emit(tx, 'WORKSPACE_UPDATED', { fields: Object.keys(input) });
    const [where, data] = [{ id: tx.workspace.id }, { ...fields, ...deposit }];
    return checkedForInvoices(await tx.db.workspace.update({ where, data }));
  });
}
