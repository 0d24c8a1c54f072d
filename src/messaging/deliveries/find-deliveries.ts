import { z } from 'zod';
import { may, notAuthorized } from '../../domain/context/actor.ts';
import { childReader } from '../../domain/context/batched.ts';
import type { Context, ServerContext, Services } from '../../domain/context/context.ts';
import { addDays, startOfDay } from '../../platform/calendar.ts';
import { isId } from '../../platform/crypto.ts';
import {
  Channel,
  type Delivery,
  DeliveryStatus,
  type Prisma,
} from '../../platform/database/client.ts';
import { day, id, list, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate, type Slice } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';

export const MAX_REPORT_ROWS = 1000;

export const channel = z
  .enum(Channel)
  .meta({ title: 'Channel', description: 'How a message travels.' });

export const deliveryStatus = z.enum(DeliveryStatus).meta({
  title: 'DeliveryStatus',
  description:
    'QUEUED waits for an attempt. SUBMITTED was accepted by the provider. DELIVERED, OPENED and ' +
    'BOUNCED rest on later evidence. ERROR was given up. KEPT was stored and not sent. DROPPED ' +
    'was overtaken by events while it waited.',
});

export const deliveryFilter = z
  .object({
    actionIds: list(id).optional().describe('Of any of these actions.'),
    from: day.optional().describe("Queued on this day or later, in the workspace's zone."),
    to: day.optional().describe('Queued on this day or earlier.'),
    clientId: id.optional().describe("About this client's orders."),
    orderId: id.optional().describe('About this order.'),
    statuses: list(deliveryStatus).optional().describe('With any of these.'),
    channel: channel.optional().describe('On this channel.'),
  })
  .meta({ title: 'DeliveryFilter' });

export type DeliveryFilter = z.input<typeof deliveryFilter>;

export function matching(
  { workspace }: Context,
  filter: DeliveryFilter,
): Prisma.DeliveryWhereInput {
  const { actionIds, statuses, from, to, ...columns } = parse(deliveryFilter, filter, 'filter');
  const midnight = (date: string): Date => startOfDay(date, workspace.timeZone);
  return {
    ...columns,
    workspaceId: workspace.id,
    actionId: actionIds?.length ? { in: actionIds } : undefined,
    status: statuses?.length ? { in: statuses } : undefined,
    createdAt: { gte: from && midnight(from), lt: to && midnight(addDays(to, 1)) },
  };
}

/**
 * For a report that ends on a given day. In the order of ids, Postgres would walk through all that
 * came since before it found the first row.
 */
async function readByTime(
  { db, workspace }: Context,
  where: Prisma.DeliveryWhereInput,
  { where: { id: pastCursor }, take }: Slice,
  after: PageRequest['after'],
): Promise<Delivery[]> {
  const cursor = { id: after ?? undefined, workspaceId: workspace.id };
  const last = after && (await db.delivery.findFirst({ where: cursor }));
  const rest = last
    ? {
        createdAt: { lte: last.createdAt },
        OR: [{ createdAt: { lt: last.createdAt } }, { id: pastCursor }],
      }
    : { id: pastCursor };
  const orderBy = [{ createdAt: 'desc' as const }, { id: 'desc' as const }];
  return db.delivery.findMany({ where: { AND: [where, rest] }, orderBy, take });
}

export const DELIVERY_SORTS = sortsOf('Delivery', {
  CREATED_AT: ['createdAt', 'instant'],
  RECIPIENT: ['recipient', 'text'],
  ATTEMPTS: ['attempts', 'integer'],
});

/** Newest first. */
export function listDeliveries(
  ctx: Context,
  filter: DeliveryFilter,
  page: PageRequest,
): Promise<Page<Delivery>> {
  const where = matching(ctx, filter);
  return paginate(page, 'newestFirst', {
    sorts: DELIVERY_SORTS,
    max: MAX_REPORT_ROWS,
    read: (slice) =>
      filter.to && !page.sort
        ? readByTime(ctx, where, slice, page.after)
        : ctx.db.delivery.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => ctx.db.delivery.count({ where }),
  });
}

export interface DeliveryCount {
  actionId: string;
  status: DeliveryStatus;
  count: number;
}

export async function countDeliveries(
  ctx: Context,
  filter: DeliveryFilter,
): Promise<DeliveryCount[]> {
  const groups = await ctx.db.delivery.groupBy({
    by: ['actionId', 'status'],
    where: matching(ctx, filter),
    orderBy: [{ actionId: 'asc' }, { status: 'asc' }],
    _count: true,
  });
  return groups.map(({ _count, ...group }) => ({ ...group, count: _count }));
}

export function deliveriesById({ db, workspace }: Context, ids: string[]): Promise<Delivery[]> {
  return db.delivery.findMany({
    where: { id: { in: ids.filter(isId) }, workspaceId: workspace.id },
    orderBy: { id: 'asc' },
  });
}

export const deliveriesOfOrder = childReader('orderId', ({ db }, ids) =>
  db.delivery.findMany({ where: { orderId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export const historyOf = childReader('deliveryId', ({ db }, ids) =>
  db.deliveryStep.findMany({ where: { deliveryId: { in: ids } }, orderBy: { id: 'asc' } }),
);

/**
 * The newest mails that were kept and not sent, or the one with this id. None in production.
 * A caller on the server's own machine gets every workspace's, and staff get their own.
 */
export async function keptMails(
  ctx: ServerContext,
  { isLocal, id }: { isLocal: boolean; id?: string },
): Promise<Delivery[]> {
  const { db, settings, workspace } = ctx;
  if (settings.production) return [];
  const seesAll = isLocal || may(ctx, 'manageServer');
  if (!seesAll && !(workspace && may(ctx, 'viewDeliveries'))) throw notAuthorized();
  if (id !== undefined && !isId(id)) return [];
  const workspaceId = seesAll ? undefined : workspace?.id;
  const where = { id, workspaceId, channel: 'EMAIL', status: 'KEPT' } as const;
  return db.delivery.findMany({ where, orderBy: { id: 'desc' }, take: 50 });
}

export function previewUrlOf({ publicUrl }: Services, { id }: Delivery): string {
  return `${publicUrl}/mail/${id}`;
}
