import type { z } from 'zod';
import type { Workspace } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { parse } from '../../platform/input.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import type { ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { depositSettingsFrom } from './deposit-settings.ts';
import { checkedForInvoices, workspaceInput } from './workspace-input.ts';

const FIRST_PAX_TYPES = [
  { code: 'ADULT', takesPlace: true },
  { code: 'CHILD', takesPlace: true },
  { code: 'INFANT', takesPlace: false },
] as const;

export function createWorkspace(
  ctx: ServerContext,
  input: z.input<typeof workspaceInput>,
): Promise<Workspace> {
  const { depositPercent, depositAmount, ...fields } = parse(workspaceInput, input);
  const deposit = depositSettingsFrom({ depositPercent, depositAmount }, fields.currency);
  const names = wordsOf(staffOf({ language: fields.language ?? 'en' }), 'paxTypes');
  const paxTypes = FIRST_PAX_TYPES.map((it) => ({ ...it, name: names[it.code] }));
  return transaction(ctx, async (tx) => {
    const workspace = await tx.db.workspace
      .create({
        data: {
          ...fields,
          ...deposit,
          createdAt: tx.clock.now(),
          paxTypes: { createMany: { data: paxTypes } },
        },
      })
      .then(checkedForInvoices, orTaken('slug', fields.slug));
    await emit({ ...tx, workspace }, 'WORKSPACE_CREATED', {});
    return workspace;
  });
}
