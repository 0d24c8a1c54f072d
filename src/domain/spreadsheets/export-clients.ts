import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import { isWalkIn } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { CLIENT } from './client-columns.ts';

async function* pagesOf({ db, workspace }: Context): AsyncGenerator<Cells[]> {
  let after: string | undefined;
  do {
    const clients = await db.client.findMany({
      where: { workspaceId: workspace.id, sandbox: false, id: { gt: after } },
      orderBy: { id: 'asc' },
      take: 1000,
    });
    yield clients.filter((it) => !isWalkIn(it)).map((client) => cellsOf(CLIENT, client));
    after = clients.at(-1)?.id;
  } while (after);
}

/** Oldest first. Clients of sandbox orders are left out, and walk-ins: a row is known by its address. */
export async function* exportClients(ctx: Context): AsyncGenerator<string> {
  await emit(ctx, 'DATA_EXPORTED', { what: 'clients' });
  yield* writeSheet(Object.values(CLIENT), pagesOf(ctx));
}
