import type { Client } from '../../platform/database/client.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';

/** Newest first. Clients of sandbox orders are left out. */
export function listClients({ db, workspace }: Context, page: PageRequest): Promise<Page<Client>> {
  const where = { workspaceId: workspace.id, sandbox: false };
  return paginate(page, 'newestFirst', {
    read: (slice) => db.client.findMany({ ...slice, where: { ...where, ...slice.where } }),
    count: () => db.client.count({ where }),
  });
}

export const clientById = rowReader(({ db, workspace }, ids) =>
  db.client.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);
