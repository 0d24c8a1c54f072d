// One attempt at a mail, a Telegram message or an SMS, through its dispatcher.

import type { Context } from '../../domain/context/context.ts';
import { MINUTE } from '../../platform/clock.ts';
import type { Action, Delivery, DispatcherType, User } from '../../platform/database/client.ts';
import { describeError } from '../../platform/errors.ts';
import { isGuarded, TOKEN_STAND_IN } from '../account-link.ts';
import { chooseDispatchers } from '../dispatchers/choose-dispatchers.ts';
import { CHANNEL_OF, serverConfigs, withoutCredentials } from '../dispatchers/configs.ts';
import { configOf, dispatchersOf } from '../dispatchers/dispatchers.ts';
import type { EmailMessage } from '../message.ts';
import { secretLinkIn, withSecret } from '../secret-links.ts';
import { type Adapters, type Receipt, SendFailure, type Transport } from '../transport.ts';
import { readyEmail } from './ready-email.ts';
import { smsReportUrlOf } from './report-urls.ts';

interface Route {
  /** The dispatcher's id, or the type where it is the server's own. */
  source: string;
  type: DispatcherType;
  config: object;
}

/** Only an operator can mend these, so there is no hurry to try again. */
const waiting = (reason: string): SendFailure => new SendFailure(reason, { wait: 15 * MINUTE });

/** The dispatcher that was chosen; if that is gone or off, or none was, one that matches now. */
async function routeOf(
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
  if (!dispatcherId && serverRoute && delivery.attempts === 0) return serverRoute;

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
  const config = configOf(ctx, dispatcher);
  if (!config)
    throw waiting(`The credentials of "${dispatcher.name}" cannot be read. Set them again.`);
  return { source: dispatcher.id, type: dispatcher.type, config };
}

/** Undefined where a mail is kept for the preview page. */
export async function sendMessage(
  ctx: Context,
  adapters: Adapters,
  delivery: Delivery & { action: Action },
  signal: AbortSignal,
): Promise<Receipt | undefined> {
  const { id, channel, partsSent } = delivery;
  const stored = delivery.message as EmailMessage;
  const link = await secretLinkIn(ctx, delivery);
  const route = await routeOf(ctx, delivery, link?.user);
  if (!route) {
    const { production, WAYPOST_DISABLE_EMAIL_INTERCEPTION: neverKeep } = ctx.settings;
    if (channel === 'EMAIL' && !production && !neverKeep) return undefined;
    throw waiting(
      channel === 'EMAIL'
        ? 'No SMTP dispatcher matches, and MAIL_URL is not set.'
        : `No ${delivery.via ?? channel} dispatcher matches.`,
    );
  }

  const token = await link?.makeSecret();
  const filled = token ? withSecret(stored, token) : stored;
  const message =
    channel === 'EMAIL'
      ? await readyEmail({ ctx, adapters, delivery: { ...delivery, message: filled }, signal })
      : filled;
  // A mail server's answer may quote what it was sent.
  const discreet = (answer: string): string =>
    withoutCredentials(token ? answer.replaceAll(token, TOKEN_STAND_IN) : answer, route.config);
  const transport = (await adapters.transport(route.type, route.config)) as Transport<unknown>;
  try {
    const receipt = await transport.send({
      id,
      message,
      signal,
      partsSent,
      reportUrl: smsReportUrlOf(ctx, route.source),
      async onPartSent(count) {
        await ctx.db.delivery.updateMany({ where: { id }, data: { partsSent: count } });
      },
    });
    const providerId = receipt.providerId && `${route.source} ${receipt.providerId}`;
    return { ...receipt, providerId, detail: discreet(receipt.detail) };
  } catch (error) {
    const options = error instanceof SendFailure ? error.options : {};
    throw new SendFailure(discreet(describeError(error)), options);
  }
}
