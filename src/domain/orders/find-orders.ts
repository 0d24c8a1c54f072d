import { z } from 'zod';
import { isId, isPublicToken } from '../../platform/crypto.ts';
import { type Order, OrderStatus } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, parse, text } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { isSameMailbox } from '../../platform/typed/mailbox.ts';
import { limitGuessing } from '../accounts/rate-limit.ts';
import { clientsAt } from '../clients/aliases.ts';
import type { Contact } from '../clients/client-input.ts';
import { may } from '../context/actor.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context, Services } from '../context/context.ts';
import { hidesEmails } from './hidden-emails.ts';
import { orderCodeFrom } from './order-code.ts';

export const orderStatus = z.enum(OrderStatus).meta({
  title: 'OrderStatus',
  description: 'Where an order stands. DRAFT, CANCELLED and REJECTED hold no places.',
});

export const orderById = rowReader(({ db, workspace }, ids) =>
  db.order.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export async function requireOrder(ctx: Context, orderId: string, field = 'id'): Promise<Order> {
  const order = await orderById(ctx, parse(id, orderId, field));
  if (!order) throw notFound(field, 'order');
  return order;
}

type Ownership = {
  workspaceId: string;
  OR: { apiKeyId?: string; userId?: string; sandbox?: boolean; clientId?: string }[];
};

/** Those made with the actor's key or login and, once that is verified, with their address. */
export async function ownedByActor(ctx: Context): Promise<Ownership> {
  const { actor, workspace } = ctx;
  const { kind, id: actorId, verifiedEmail: email } = actor;
  const made = actorId ? [kind === 'apiKey' ? { apiKeyId: actorId } : { userId: actorId }] : [];
  // Looked up first, since a join inside the OR would have Postgres read every order.
  const clients = email ? await clientsAt(ctx, email, false) : [];
  const addressed = clients.map((client) => ({ sandbox: false, clientId: client.id }));
  return { workspaceId: workspace.id, OR: [...made, ...addressed] };
}

/** Newest first. */
export async function listOwnOrders(ctx: Context, page: PageRequest): Promise<Page<Order>> {
  const where = await ownedByActor(ctx);
  return paginate(page, 'newestFirst', {
    read: (slice) => ctx.db.order.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => ctx.db.order.count({ where }),
  });
}

export async function isOwnOrder(ctx: Context, orderId: string): Promise<boolean> {
  const where = { id: orderId, ...(await ownedByActor(ctx)) };
  return (await ctx.db.order.count({ where })) > 0;
}

/** Staff find any order, and others their own. */
export async function findOrder(ctx: Context, orderId: string): Promise<Order | null> {
  if (!isId(orderId)) return null;
  if (may(ctx, 'viewOrders')) return orderById(ctx, orderId.toLowerCase());
  return ctx.db.order.findFirst({ where: { id: orderId, ...(await ownedByActor(ctx)) } });
}

export const bookingsOf = childReader('orderId', ({ db }, ids) =>
  db.booking.findMany({ where: { orderId: { in: ids } }, orderBy: { position: 'asc' } }),
);

export const participantsOf = childReader('orderId', ({ db }, ids) =>
  db.participant.findMany({ where: { orderId: { in: ids } }, orderBy: { position: 'asc' } }),
);

export const participantById = rowReader(({ db, workspace }, ids) =>
  db.participant.findMany({ where: { id: { in: ids }, order: { workspaceId: workspace.id } } }),
);

export function publicUrlOf(
  { publicUrl }: Services,
  { publicToken }: Pick<Order, 'publicToken'>,
): string {
  return `${publicUrl}/orders/${publicToken}`;
}

export async function orderByPublicToken({ db }: Services, token: string): Promise<Order | null> {
  return isPublicToken(token) ? db.order.findUnique({ where: { publicToken: token } }) : null;
}

const lookUp = z.object({
  code: text(100).overwrite(orderCodeFrom),
  email: text(254),
});

/** For "find my order": the code and the order's own address must both be right. */
export async function findPublicUrl(
  ctx: Context,
  input: z.input<typeof lookUp>,
): Promise<string | null> {
  const { code, email } = parse(lookUp, input);
  const where = {
    workspaceId: ctx.workspace.id,
    sandbox: ctx.actor.sandbox,
    code,
    // Its guests know the code, and its page shows the net price.
    partnerId: null,
    // A guide knows code and address, and its page hands out a certificate that is as good as cash.
    giftCertificate: null,
  };
  const order = await limitGuessing(ctx, async () => {
    const found = await ctx.db.order.findFirst({ where });
    return found && isSameMailbox((found.contact as Contact).email, email) ? found : null;
  });
  return order && !hidesEmails(ctx, order) ? publicUrlOf(ctx, order) : null;
}
