import type { Finding } from '../../domain/consistency/check.ts';
import { type Services, systemContext } from '../../domain/context/context.ts';
import { unreadableProviders } from '../../domain/payments/providers.ts';
import { secretsOf } from '../actions/action-row.ts';
import { configOf, dispatchersOf } from '../dispatchers/dispatchers.ts';

/** Names what was stored under another token secret than this process has. */
export async function unreadableCredentials(services: Services): Promise<Finding['rows']> {
  const rows: Finding['rows'] = [];
  for (const workspace of await services.db.workspace.findMany({ orderBy: { slug: 'asc' } })) {
    const ctx = systemContext(services, workspace);
    const { id: workspaceId, slug } = workspace;
    for (const it of await dispatchersOf(ctx))
      if (it.enabled && !configOf(ctx, it)) rows.push({ workspace: slug, dispatcher: it.name });
    const where = { workspaceId, sealed: { not: null }, deletedAt: null };
    for (const action of await ctx.db.action.findMany({ where }))
      if (!secretsOf(ctx, action)) rows.push({ workspace: slug, webhook: action.code });
    for (const paymentProvider of await unreadableProviders(ctx))
      rows.push({ workspace: slug, paymentProvider });
  }
  return rows;
}
