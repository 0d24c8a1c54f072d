import type { Client } from '../../platform/database/client.ts';
import { parse, text } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';

/** Newest first. Clients of sandbox orders are left out. */
export function listClients(
  { db, workspace }: Context,
  search: string | null | undefined,
  page: PageRequest,
): Promise<Page<Client>> {
  const words = parse(text(200).optional(), search, 'search')?.split(/\s+/) ?? [];
  const AND = words.map((word) => {
    const has = { contains: word.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } as const;
    return { OR: [{ email: has }, { firstName: has }, { lastName: has }, { companyName: has }] };
  });
  const where = { workspaceId: workspace.id, sandbox: false, AND };
  return paginate(page, 'newestFirst', {
    read: (slice) => db.client.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.client.count({ where }),
  });
}

export const clientById = rowReader(({ db, workspace }, ids) =>
  db.client.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export const contactsOf = childReader('clientId', ({ db }, ids) =>
  db.clientContact.findMany({ where: { clientId: { in: ids } }, orderBy: { id: 'asc' } }),
);
