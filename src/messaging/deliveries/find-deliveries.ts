import { childReader } from '../../domain/context/batched.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { isId } from '../../platform/crypto.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';

/** Newest first. */
export function listDeliveries(
  { db, workspace }: Context,
  page: PageRequest,
): Promise<Page<Delivery>> {
  const where = { workspaceId: workspace.id };
  return paginate(page, 'newestFirst', {
    read: (slice) => db.delivery.findMany({ ...slice, where: { ...where, ...slice.where } }),
    count: () => db.delivery.count({ where }),
  });
}

export const deliveriesOfOrder = childReader('orderId', ({ db }, ids) =>
  db.delivery.findMany({ where: { orderId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export const historyOf = childReader('deliveryId', ({ db }, ids) =>
  db.deliveryStep.findMany({ where: { deliveryId: { in: ids } }, orderBy: { id: 'asc' } }),
);

/** The newest mails that were kept and not sent, or the one with this id. None in production. */
export async function keptMails({ db, settings }: Services, id?: string): Promise<Delivery[]> {
  if (settings.production || (id !== undefined && !isId(id))) return [];
  const where = { id, channel: 'EMAIL', status: 'KEPT' } as const;
  return db.delivery.findMany({ where, orderBy: { id: 'desc' }, take: 50 });
}

export function previewUrlOf({ publicUrl }: Services, { id }: Delivery): string {
  return `${publicUrl}/mail/${id}`;
}
