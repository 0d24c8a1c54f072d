import { z } from 'zod';
import { isId } from '../../platform/crypto.ts';
import { type Order, OrderStatus } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, line, list, parse, text } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { may } from '../context/actor.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context, Services } from '../context/context.ts';
import { orderCodeFrom } from './order-code.ts';

export const orderStatus = z.enum(OrderStatus).meta({
  title: 'OrderStatus',
  description: 'Where an order stands. DRAFT, CANCELLED and REJECTED hold no places.',
});

export const orderFilter = z
  .object({
    code: line().overwrite(orderCodeFrom).optional().describe('In any letter case.'),
    statuses: list(orderStatus).optional().describe('With any of these.'),
    departureId: id.optional().describe('On this departure.'),
    groupId: id.optional().describe('In this group.'),
    clientId: id.optional().describe('Of this client.'),
    sandbox: z.boolean().default(false).describe('Sandbox orders, in place of live ones.'),
  })
  .meta({ title: 'OrderFilter' });

/** Newest first. */
export function listOrders(
  { db, workspace }: Context,
  filter: z.input<typeof orderFilter>,
  page: PageRequest,
): Promise<Page<Order>> {
  const { statuses, ...columns } = parse(orderFilter, filter, 'filter');
  const where = { ...columns, workspaceId: workspace.id, status: statuses && { in: statuses } };
  return paginate(page, 'newestFirst', {
    read: (slice) => db.order.findMany({ ...slice, where: { ...where, ...slice.where } }),
    count: () => db.order.count({ where }),
  });
}

export const orderById = rowReader(({ db, workspace }, ids) =>
  db.order.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export async function requireOrder(ctx: Context, orderId: string, field = 'id'): Promise<Order> {
  const order = await orderById(ctx, parse(id, orderId, field));
  if (!order) throw notFound(field, 'order');
  return order;
}

/** Staff find any order, and an API key those that it made. */
export async function findOrder(ctx: Context, orderId: string): Promise<Order | null> {
  const order = isId(orderId) ? await orderById(ctx, orderId.toLowerCase()) : null;
  const isOwn = order?.apiKeyId && order.apiKeyId === ctx.actor.id;
  return isOwn || may(ctx, 'viewOrders') ? order : null;
}

export const bookingsOf = childReader('orderId', ({ db }, ids) =>
  db.booking.findMany({ where: { orderId: { in: ids } }, orderBy: { position: 'asc' } }),
);

export const participantsOf = childReader('orderId', ({ db }, ids) =>
  db.participant.findMany({ where: { orderId: { in: ids } }, orderBy: { position: 'asc' } }),
);

export function publicUrlOf(
  { publicUrl }: Services,
  { publicToken }: Pick<Order, 'publicToken'>,
): string {
  return `${publicUrl}/orders/${publicToken}`;
}

export async function orderByPublicToken({ db }: Services, token: string): Promise<Order | null> {
  return /^[\w-]{24}$/.test(token) ? db.order.findUnique({ where: { publicToken: token } }) : null;
}

const lookUp = z.object({
  code: text(100).overwrite(orderCodeFrom),
  email: text(254).toLowerCase(),
});

/** For "find my order": the code and the client's address must both be right. */
export async function findPublicUrl(
  ctx: Context,
  input: z.input<typeof lookUp>,
): Promise<string | null> {
  const { code, email } = parse(lookUp, input);
  const order = await ctx.db.order.findFirst({
    where: { workspaceId: ctx.workspace.id, sandbox: ctx.actor.sandbox, code, client: { email } },
  });
  return order && publicUrlOf(ctx, order);
}
