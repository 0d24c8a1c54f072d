// A subscription to OCTO notifications is a webhook action that belongs to one reseller.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { resellerOf, unknownId } from '../../domain/octo/offering.ts';
import { resellerIdOf } from '../../domain/octo/reservation.ts';
import { newId, randomToken } from '../../platform/crypto.ts';
import type { Action } from '../../platform/database/client.ts';
import { tooLarge } from '../../platform/errors.ts';
import { line, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { secretsOf } from '../actions/action-row.ts';
import { type WebhookContent, webhookContent } from '../actions/content-input.ts';
import { createAction, deleteAction, updateAction } from '../actions/save-action.ts';
import { editAutomation } from '../edit-automation.ts';
import { NOTIFICATION_EVENTS, type NotificationType } from './notification-types.ts';

const MOST_SUBSCRIPTIONS = 20;

const TYPES = Object.keys(NOTIFICATION_EVENTS) as NotificationType[];

export const subscriptionInput = z.object({
  url: webhookContent.shape.url,
  notificationTypes: list(line(40).toUpperCase().pipe(z.enum(TYPES)), 10).min(
    1,
    'must name a type.',
  ),
  headers: z.record(z.string(), z.string()).optional(),
});

type Wish = z.output<typeof subscriptionInput>;

export interface Subscription {
  id: string;
  url: string;
  notificationTypes: string[];
  headers: Record<string, string>;
}

function subscriptionOf(ctx: Context, action: Action): Subscription {
  const headers = secretsOf(ctx, action)?.headers ?? [];
  return {
    id: action.id,
    url: (action.content as WebhookContent).url,
    notificationTypes: action.notificationTypes,
    headers: Object.fromEntries(headers.map(({ name, value }) => [name, value])),
  };
}

const typesIn = (wish: Partial<Wish>): NotificationType[] | undefined =>
  wish.notificationTypes && TYPES.filter((it) => wish.notificationTypes?.includes(it));

const headersIn = ({ headers }: Partial<Wish>): { name: string; value: string }[] | undefined =>
  headers && Object.entries(headers).map(([name, value]) => ({ name, value }));

/** A partner's keys share its subscriptions, but live and sandbox keys never meet. */
export async function listSubscriptions(ctx: Context): Promise<Subscription[]> {
  const where = {
    workspaceId: ctx.workspace.id,
    subscriberId: resellerIdOf(ctx),
    sandbox: ctx.actor.sandbox,
    deletedAt: null,
  };
  const actions = await ctx.db.action.findMany({ where, orderBy: { id: 'asc' } });
  return actions.map((it) => subscriptionOf(ctx, it));
}

export async function requireSubscription(ctx: Context, given: string): Promise<Subscription> {
  const found = (await listSubscriptions(ctx)).find(({ id }) => id === given);
  if (!found) throw unknownId('subscriptionId', 'subscription', given);
  return found;
}

async function save(tx: Context, id: string, wish: Partial<Wish>): Promise<Subscription> {
  const types = typesIn(wish);
  const events = types && unique(types.flatMap((it) => NOTIFICATION_EVENTS[it]));
  await updateAction(tx, id, {
    webhook: { url: wish.url, headers: headersIn(wish) },
    triggers: events?.map((event) => ({ event })),
  });
  const data = {
    subscriberId: resellerIdOf(tx),
    sandbox: tx.actor.sandbox,
    notificationTypes: types,
  };
  return subscriptionOf(tx, await tx.db.action.update({ where: { id }, data }));
}

async function nameOfReseller(ctx: Context): Promise<string> {
  const where = { id: ctx.actor.id ?? '' };
  return ((await resellerOf(ctx)) ?? (await ctx.db.apiKey.findUniqueOrThrow({ where }))).name;
}

/** A repeat with the same address and types makes no second one. */
export function subscribe(ctx: Context, input: unknown): Promise<Subscription> {
  const wish = parse(subscriptionInput, input);
  return editAutomation(ctx, 'subscription.created', async (tx) => {
    const present = await listSubscriptions(tx);
    const same = present.find(
      (it) => it.url === wish.url && isDeepStrictEqual(it.notificationTypes, typesIn(wish)),
    );
    if (same) return save(tx, same.id, wish);
    if (present.length >= MOST_SUBSCRIPTIONS) {
      const rule = `A reseller may have at most ${MOST_SUBSCRIPTIONS} subscriptions.`;
      throw tooLarge('subscriptions', `${rule} Delete one first.`);
    }
    const { id } = await createAction(tx, {
      name: await nameOfReseller(tx),
      code: `octo:${newId()}`,
      webhook: { url: wish.url, secret: randomToken() },
    });
    return save(tx, id, wish);
  });
}

export async function updateSubscription(
  ctx: Context,
  given: string,
  input: unknown,
): Promise<Subscription> {
  const { id } = await requireSubscription(ctx, given);
  const changes = parse(subscriptionInput.partial(), input);
  return editAutomation(ctx, 'subscription.updated', (tx) => save(tx, id, changes));
}

export async function unsubscribe(ctx: Context, given: string): Promise<Subscription> {
  const subscription = await requireSubscription(ctx, given);
  await deleteAction(ctx, subscription.id);
  return subscription;
}
