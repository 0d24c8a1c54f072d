// An order's code and its buyer's email address together open its page, to anyone. So staff who
// read every order but may not open its page, as guides, are not shown the addresses on it.
import { isSameMailbox } from '../../platform/typed/mailbox.ts';
import { may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';

/** Stands in where an address cannot be null. Nothing can be sent to it. */
export const HIDDEN_EMAIL = 'hidden@hidden.invalid';

/** An order or an enrollment. */
export interface Sale {
  userId: string | null;
  apiKeyId: string | null;
  contact: unknown;
}

function isOwnSale({ actor }: Context, { userId, apiKeyId, contact }: Sale): boolean {
  const isMaker = actor.id !== null && [userId, apiKeyId].includes(actor.id);
  const { email } = contact as { email: string };
  return isMaker || Boolean(actor.verifiedEmail && isSameMailbox(email, actor.verifiedEmail));
}

/** With a sale, it is false for the actor's own. */
export function hidesEmails(ctx: Context, sale?: Sale | null): boolean {
  return may(ctx, 'viewOrders') && !may(ctx, 'viewEmails') && !(sale && isOwnSale(ctx, sale));
}

/** Hides the addresses, and the links that may lead to the page, wherever they stand in a text. */
export function shownText<T extends string | null>(ctx: Context, text: T): T | string {
  if (!text || !hidesEmails(ctx)) return text;
  return text.replace(/\S+/g, (word) => (/.@.|:\\?\/\\?\//.test(word) ? '[hidden]' : word));
}

/** The same for every text in an event's data. */
export function shownData(ctx: Context, data: unknown): unknown {
  if (!hidesEmails(ctx)) return data;
  return JSON.parse(JSON.stringify(data), (key, value: unknown) => {
    // A receiver's answer may quote all that it was sent, in any encoding.
    if (key === 'detail') return null;
    return typeof value === 'string' ? shownText(ctx, value) : value;
  });
}
