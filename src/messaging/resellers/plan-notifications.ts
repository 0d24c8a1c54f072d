// From events to the deliveries of resellers' subscriptions.

import { isOnOffer } from '../../domain/catalog/visibility.ts';
import type { Context } from '../../domain/context/context.ts';
import type { ClaimedEvent } from '../../domain/events/emit.ts';
import { isReservedBy } from '../../domain/octo/reservation.ts';
import { allowedTripsOf } from '../../domain/partners/partners.ts';
import { newId, sha256 } from '../../platform/crypto.ts';
import type { Action, Partner } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import type { WebhookContent } from '../actions/content-input.ts';
import type { NewDelivery } from '../deliveries/plan-deliveries.ts';
import { type News, newsIn } from './news.ts';
import type { NotificationType } from './notification-types.ts';

interface Listener {
  action: Action;
  partner?: Partner;
}

/** A reseller hears nothing once it has no key that works. */
async function listenersAmong({ db, workspace }: Context, actions: Action[]): Promise<Listener[]> {
  const [keys, partners] = await Promise.all([
    db.apiKey.findMany({ where: { workspaceId: workspace.id, revokedAt: null } }),
    db.partner.findMany({ where: { workspaceId: workspace.id, archivedAt: null } }),
  ]);
  return actions.flatMap((action) => {
    const key = keys.find(
      ({ id, partnerId, environment }) =>
        (partnerId ?? id) === action.subscriberId && (environment === 'SANDBOX') === action.sandbox,
    );
    const partner = partners.find(({ id }) => id === key?.partnerId);
    return key && (partner || !key.partnerId) ? { action, partner } : [];
  });
}

function mayHear({ action, partner }: Listener, { type, order, trip, partnerId }: News): boolean {
  if (!action.notificationTypes.includes(type)) return false;
  if (order) return isReservedBy(order, action.subscriberId ?? '', action.sandbox);
  if (partnerId && partnerId !== partner?.id) return false;
  if (trip && !isOnOffer(trip) && type !== 'PRODUCT_UPDATE') return false;
  return (partner && allowedTripsOf(partner))?.includes(trip?.id ?? '') ?? true;
}

function deliveryOf({ clock }: Context, action: Action, news: News): NewDelivery {
  const { type, cause, data, order } = news;
  const { url: to, maxAttempts } = action.content as WebhookContent;
  const id = newId();
  const body = JSON.stringify({
    id,
    subscriptionId: action.id,
    notificationType: type,
    utcCreatedAt: `${cause.at.toISOString().slice(0, 19)}Z`,
    data,
  });
  return {
    id,
    workspaceId: action.workspaceId,
    key: `${cause.key} ${action.id} ${sha256(type + JSON.stringify(data))}`,
    actionId: action.id,
    event: cause.name,
    orderId: order?.id,
    clientId: order?.clientId,
    // A reseller rehearses with its notifications too, so those of a sandbox are sent.
    sandbox: false,
    channel: 'WEBHOOK',
    recipient: to,
    // The type stands for the event's name, which could tell of someone else's order.
    message: { to, event: type, body },
    maxAttempts,
    createdAt: clock.now(),
    nextAttemptAt: clock.now(),
  };
}

/** It reads nothing where there is no subscription. */
export async function planNotifications(
  ctx: Context,
  subscriptions: Action[],
  events: readonly ClaimedEvent[],
): Promise<NewDelivery[]> {
  const types = unique(subscriptions.flatMap((it) => it.notificationTypes as NotificationType[]));
  const news = await newsIn(ctx, events, types);
  if (news.length === 0) return [];
  return (await listenersAmong(ctx, subscriptions)).flatMap((listener) =>
    news.filter((it) => mayHear(listener, it)).map((it) => deliveryOf(ctx, listener.action, it)),
  );
}
