import type { Context } from '../../domain/context/context.ts';
import { MINUTE } from '../../platform/clock.ts';
import type { Action, Delivery, User } from '../../platform/database/client.ts';
import { isGuarded } from '../account-link.ts';
import { chooseDispatchers } from '../dispatchers/choose-dispatchers.ts';
import { CHANNEL_OF, serverConfigs } from '../dispatchers/configs.ts';
import { configOf, dispatchersOf } from '../dispatchers/dispatchers.ts';
import { pausesAt } from '../dispatchers/find-pauses.ts';
import type { Route } from '../dispatchers/pause-dispatcher.ts';
import { SendFailure } from '../transport.ts';

/** Only an operator can mend these, so there is no hurry to try again. */
const waiting = (reason: string): SendFailure => new SendFailure(reason, { wait: 15 * MINUTE });

/** The dispatcher that was chosen; if that is gone or off, or none was, one that matches now. */
async function matchingRoute(
  ctx: Context,
  delivery: Delivery & { action: Action },
  holder: User | undefined,
): Promise<Route | undefined> {
  const { channel, via, event, orderId, dispatcherId, action } = delivery;
  const own = serverConfigs(ctx.settings).find(
    ([type]) => CHANNEL_OF[type] === channel && type === (via ?? type),
  );
  const serverRoute = own && { source: own[0], type: own[0], config: own[1] };
  // Whoever sets a dispatcher can read what it carries.
  if (holder && isGuarded(holder) && (serverRoute || !holder.workspaceId)) return serverRoute;
  const isFresh = delivery.attempts === 0 && !delivery.pauseId;
  if (!dispatcherId && serverRoute && isFresh) return serverRoute;

  const all = await dispatchersOf(ctx);
  const order = orderId
    ? await ctx.db.order.findUnique({ where: { id: orderId }, select: { brand: true } })
    : null;
  const chosen = all.find(({ id }) => id === dispatcherId);
  const errand = {
    channel,
    via,
    event,
    // An event's brand is not kept, and a message must never leave under another's.
    brand: order?.brand ?? chosen?.brand ?? null,
    dispatcherId: action.channel === channel ? action.dispatcherId : null,
  };
  const dispatcher = chosen?.enabled ? chosen : chooseDispatchers(all, errand)[0];
  if (!dispatcher) return serverRoute;
  if (!dispatcher.enabled) throw waiting(`The dispatcher "${dispatcher.name}" is switched off.`);
  // Word of a pause should not wait behind it.
  const mayDivert = event === 'DISPATCHER_PAUSED' && serverRoute && !errand.dispatcherId;
  if (mayDivert && (await pausesAt(ctx, dispatcher.id)).length > 0) return serverRoute;
  return { source: dispatcher.id, type: dispatcher.type, config: configOf(ctx, dispatcher) };
}

/**
 * Undefined where a mail is kept for the preview page. `holder` is the user whose account a link in
 * the message opens.
 */
export async function routeDelivery(
  ctx: Context,
  delivery: Delivery & { action: Action },
  holder: User | undefined,
): Promise<Route | undefined> {
  const route = await matchingRoute(ctx, delivery, holder);
  const { channel, via } = delivery;
  const { production, WAYPOST_DISABLE_EMAIL_INTERCEPTION: neverKeep } = ctx.settings;
  if (route || (channel === 'EMAIL' && !production && !neverKeep)) return route;
  throw waiting(
    channel === 'EMAIL'
      ? 'No SMTP dispatcher matches, and MAIL_URL is not set.'
      : `No ${via ?? channel} dispatcher matches.`,
  );
}
