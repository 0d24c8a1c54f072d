// Links that act for their owner: into an account, or to move or cancel an order. All that is
// rendered or stored has a stand-in for the secret. The real one is made at the moment of sending,
// and only for a message to its owner.

import { issueToken } from '../domain/accounts/single-use-tokens.ts';
import { newChangeKey, replaceChangeKeys } from '../domain/changes/change-link.ts';
import type { Services } from '../domain/context/context.ts';
import { contactOf } from '../domain/orders/order-snapshot.ts';
import { workspaceById } from '../domain/workspaces/find-workspaces.ts';
import type { Delivery, User } from '../platform/database/client.ts';
import { isSameMailbox } from '../platform/typed/mailbox.ts';
import { isGuarded, TOKEN_STAND_IN } from './account-link.ts';
import type { EmailMessage } from './message.ts';
import { addressFor } from './render/recipients.ts';

export interface SecretLink {
  /** Whose account it opens, if it opens one. */
  user?: User;
  makeSecret(): Promise<string>;
}

async function accountLinkIn(
  services: Services,
  { link, to }: EmailMessage,
): Promise<SecretLink | undefined> {
  if (!link) return undefined;
  const { userId, purpose, isTrusted } = link;
  const user = await services.db.user.findUnique({ where: { id: userId } });
  if (!user?.email || !isSameMailbox(user.email, to)) return undefined;
  if (isGuarded(user) && !isTrusted) return undefined;
  const { email } = user;
  return { user, makeSecret: () => issueToken(services, { userId, purpose, email }) };
}

/** For a mail to the order's present address, or an SMS to its present number. */
async function changeLinkIn(
  services: Services,
  { orderId, channel, message }: Delivery,
): Promise<SecretLink | undefined> {
  if (!orderId || (channel !== 'EMAIL' && channel !== 'SMS')) return undefined;
  const order = await services.db.order.findUnique({ where: { id: orderId } });
  if (!order) return undefined;
  const contact = contactOf(order);
  const own = channel === 'EMAIL' ? contact.email : contact.phone;
  const workspace = await workspaceById(services, order.workspaceId);
  const { address } = addressFor(workspace, channel, own ?? '', contact.country);
  if (!isSameMailbox(address, (message as EmailMessage).to)) return undefined;
  return { makeSecret: async () => newChangeKey(services, { ...order, contact }) };
}

/** Undefined where a delivery has no such link, or goes to someone who may not have it. */
export async function secretLinkIn(
  services: Services,
  delivery: Delivery,
): Promise<SecretLink | undefined> {
  const message = delivery.message as EmailMessage;
  if (![message.html, message.text].some((it) => it?.includes(TOKEN_STAND_IN))) return undefined;
  return ['CHANGE_LINK_REQUESTED', 'ORDER_CANCELLED'].includes(delivery.event)
    ? changeLinkIn(services, delivery)
    : accountLinkIn(services, message);
}

/** The message with the secret in it, and with no copies. */
export function withSecret(message: EmailMessage, secret: string): EmailMessage {
  const [html, text] = [message.html, message.text].map((it) =>
    it?.replaceAll(TOKEN_STAND_IN, secret),
  );
  return { ...message, html, text, cc: undefined, bcc: undefined };
}

/** For a later report, such as a bounce, which may quote the link that it objects to. */
export function withoutSecrets(report: string): string {
  const withoutTokens = report.replace(/(?<=[?&]token=)[\da-f-]{36}/g, TOKEN_STAND_IN);
  return replaceChangeKeys(withoutTokens, TOKEN_STAND_IN);
}
