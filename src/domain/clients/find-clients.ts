import { type Client, Prisma } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import type { Page, PageRequest } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { listRows } from '../search/list-rows.ts';
import { matchesOf } from '../search/search-text.ts';
import { searchInput } from '../search/terms.ts';

export const CLIENT_SORTS = sortsOf('Client', {
  CREATED_AT: ['createdAt', 'instant'],
  NAME: ['sortName', 'text'],
  EMAIL: ['email', 'text'],
});

const COMPUTED = {
  NAME: Prisma.sql`fold(coalesce("companyName", "lastName" || ' ' || "firstName")) AS "sortName"`,
};

/** Newest first. Clients of sandbox orders are left out. */
export async function listClients(
  ctx: Context,
  given: string | null | undefined,
  page: PageRequest,
): Promise<Page<Client>> {
  const search = parse(searchInput.optional(), given, 'search');
  const matches = search ? await matchesOf(ctx, 'CLIENT', search) : undefined;
  const where = Prisma.sql`"workspaceId" = ${ctx.workspace.id}::uuid AND NOT sandbox`;
  const listing = { where, matches, sorts: CLIENT_SORTS, computed: COMPUTED };
  return listRows(ctx, { table: 'Client', ...listing }, page);
}

export const clientById = rowReader(({ db, workspace }, ids) =>
  db.client.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export const contactsOf = childReader('clientId', ({ db }, ids) =>
  db.clientContact.findMany({ where: { clientId: { in: ids } }, orderBy: { id: 'asc' } }),
);
