// What a user's own code can ask of the server.

import { createAccessTokenFor } from '../../domain/accounts/access-tokens.ts';
import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import type { OrderQuery } from '../../domain/enrollments/adapter-types.ts';
import { orderById, publicUrlOf } from '../../domain/orders/find-orders.ts';
import { type OrderSnapshot, snapshotOf } from '../../domain/orders/order-snapshot.ts';
import { isId, newId } from '../../platform/crypto.ts';
import type { Workspace } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import { actionsOf } from '../actions/find-actions.ts';
import type { EmailMessage } from '../message.ts';
import { renderMessages } from '../render/render-message.ts';
import { orderJson } from '../render/webhook-body.ts';
import { inLanguage, type Subject, subjectOf } from '../subject.ts';
import { addWork, workspaceOwning } from './add-work.ts';
import type { Modules, OrderView, TemplateInput, UserView, WorkItem } from './types.ts';

function orderView(services: Services, order: OrderSnapshot): OrderView {
  const { id: _id, code: orderNumber, clientId: userId, status, total, currency } = order;
  const pricing = { total: toMajor(total, currency), currency };
  return {
    ...orderJson(order, publicUrlOf(services, order)),
    _id,
    orderNumber,
    userId,
    status,
    pricing,
  };
}

async function orderIdOfEnrollment(
  { db }: Services,
  { enrollmentId, sort }: OrderQuery,
): Promise<string> {
  if (!isId(enrollmentId)) return '';
  const period = await db.period.findFirst({
    where: { enrollmentId, orderId: { not: null } },
    orderBy: { start: sort?.created === -1 ? 'desc' : 'asc' },
  });
  return period?.orderId ?? '';
}

async function userView(
  { db }: Services,
  id: string,
  workspaceId?: string,
): Promise<UserView | null> {
  if (!isId(id)) return null;
  const client = await db.client.findUnique({ where: { id, workspaceId } });
  const inReach = workspaceId ? { OR: [{ workspaceId }, { workspaceId: null }] } : {};
  const person = client ?? (await db.user.findUnique({ where: { id, ...inReach } }));
  if (!person) return null;
  const { firstName, lastName, email } = person;
  const address =
    firstName || lastName ? { firstName: firstName ?? '', lastName: lastName ?? '' } : undefined;
  const profile = { phoneMobile: client?.phone ?? undefined, address };
  return { _id: id, emails: email ? [{ address: email }] : [], profile };
}

async function renderAction(
  ctx: Context,
  code: string,
  input: TemplateInput,
  known?: Subject,
): Promise<WorkItem[]> {
  const action = (await actionsOf(ctx)).find((it) => it.code === code && it.channel === 'EMAIL');
  if (!action) throw notFound('code', 'email action');
  const cause = {
    key: '',
    name: 'MESSAGE',
    at: ctx.clock.now(),
    orderId: input.orderId,
    data: input,
  };
  const about = known && known.order?.id === input.orderId ? known : await subjectOf(ctx, cause);
  const subject = await inLanguage(ctx, about, input.locale);
  return renderMessages(ctx, action, subject, { deliveryId: newId() }).flatMap(({ message }) => {
    if (!message) return [];
    const { from, attachments = [], link, ...mail } = message as EmailMessage;
    const files = attachments.map((it) => ({ filename: 'document', ...it }));
    return {
      type: 'EMAIL',
      input: {
        ...mail,
        from: `${JSON.stringify(from.name)} <${from.address}>`,
        attachments: files,
      },
    };
  });
}

/** Inside a template's function, `within` keeps it to its own workspace and knows its subject. */
export function modulesOf(
  services: Services,
  within?: { workspace: Workspace; subject?: Subject },
): Modules {
  const own = within?.workspace;

  async function contextFor(ids: Record<string, unknown>): Promise<Context | null> {
    const workspace = own ?? (await workspaceOwning(services, ids));
    return workspace && systemContext(services, workspace);
  }

  // A preview's sample order is in no table.
  const known = within?.subject?.order;
  return {
    orders: {
      async findOrder(query) {
        const orderId = query.orderId ?? (await orderIdOfEnrollment(services, query));
        if (known && known.id === orderId) return orderView(services, known);
        const ctx = isId(orderId) ? await contextFor({ orderId }) : null;
        const order = ctx && (await orderById(ctx, orderId));
        return order && orderView(services, await snapshotOf(ctx, order));
      },
    },
    users: {
      async findUserById(userId) {
        const user = await userView(services, userId, own?.id);
        if (user || !known || known.clientId !== userId) return user;
        const { email: address, firstName, lastName } = known.contact;
        return {
          _id: userId,
          emails: [{ address }],
          profile: { address: { firstName, lastName } },
        };
      },
      primaryEmail: (user) => user.emails[0],
      async createAccessToken(email, { name = 'Plugin', days, workspace = own?.slug } = {}) {
        const { token } = await createAccessTokenFor(services, email, { name, days, workspace });
        return { token };
      },
    },
    worker: { addWork: (work) => addWork(services, work, within) },
    messaging: {
      async renderAction(code, input) {
        const ctx = await contextFor(input);
        if (!ctx) throw notFound('orderId', 'order');
        return renderAction(ctx, code, input, within?.subject);
      },
    },
  };
}
