import type { Context } from '../../domain/context/context.ts';
import { pascalCaseOf } from '../../domain/events/names.ts';
import type { Action } from '../../platform/database/client.ts';
import { describeError } from '../../platform/errors.ts';
import { translationFor } from '../../platform/languages/translations.ts';
import { ACCOUNT_ACTION, isGuarded, isLoginNotice, linkOrderOf } from '../account-link.ts';
import type { SmsContent, TelegramContent, WebhookContent } from '../actions/content-input.ts';
import { emailContentOf } from '../actions/email-content.ts';
import { managedActionOf } from '../actions/managed.ts';
import type { EmailMessage, Message, TelegramPart } from '../message.ts';
import type { Subject } from '../subject.ts';
import type { Form } from '../templates/escape.ts';
import { renderTemplate } from '../templates/render-template.ts';
import { scopeOf } from '../templates/variables.ts';
import { partnerWebhookBody } from './partner-webhook-body.ts';
import { type Addressing, asReadBy, type Recipient, recipientsOf } from './recipients.ts';
import { renderEmail } from './render-email.ts';
import { webhookBody } from './webhook-body.ts';

export const TELEGRAM_FORMS: Record<TelegramPart['type'], Form> = {
  PLAINTEXT: 'text',
  MARKDOWN: 'markdown',
  HTML: 'telegramHtml',
  IMAGE: 'url',
  VIDEO: 'url',
};

/** A message for one recipient, or the reason why there is none. */
export interface Draft {
  recipient: string;
  message?: Message;
  problem?: string;
}

/** A link into a staff account stands only in the built-in text. */
function emailFor(action: Action, subject: Subject): Omit<EmailMessage, 'to'> {
  const { account } = subject;
  if (!account || !(isGuarded(account.user) || isLoginNotice(subject.cause)))
    return {
      ...renderEmail(subject, emailContentOf(subject, action)),
      link: linkOrderOf(account, false),
    };
  if (action.code !== ACCOUNT_ACTION)
    return renderEmail(
      { ...subject, account: { user: account.user } },
      emailContentOf(subject, action),
    );
  const builtIn = emailContentOf(subject, { ...action, content: {} });
  return { ...renderEmail(subject, builtIn), link: linkOrderOf(account, true) };
}

function contentFor(action: Action, subject: Subject): object {
  if (action.channel === 'EMAIL') return emailFor(action, subject);
  const scope = scopeOf(subject, {
    name: subject.workspace.name,
    address: subject.workspace.email,
  });
  if (action.channel === 'SMS') {
    const content = action.content as SmsContent;
    const { text } = translationFor(subject, content.translations) ?? content;
    // A no-break space, as in an amount, is not in the alphabet of an SMS, and would halve its room.
    return { text: renderTemplate(text, 'text', scope).replace(/[\u00a0\u202f]/g, ' ') };
  }
  const parts = (action.content as TelegramContent).messages.map(({ type, content }) => ({
    type,
    content: renderTemplate(content, TELEGRAM_FORMS[type], scope),
  }));
  // Telegram refuses an empty message, so a part that an #if has emptied is left out.
  return { parts: parts.filter(({ content }) => content.trim()) };
}

/** A delivery provider has a sender and copies of its own. */
function forwardedAs(
  action: Action,
  { forwardings }: Subject,
  to: string,
  mail: EmailMessage,
): Partial<EmailMessage> {
  const own =
    managedActionOf(action)?.audience === 'DELIVERY_PROVIDERS' &&
    forwardings.find((it) => it.to.includes(to));
  if (!own) return {};
  const from = { ...mail.from, address: own.from ?? mail.from.address };
  return own.to[0] === to ? { from, cc: [...own.cc, ...(mail.cc ?? [])] } : { from };
}

/**
 * One draft for each recipient, or for those in `only`. A webhook has one, whose body names
 * `deliveryId`.
 */
export function renderMessages(
  ctx: Context,
  action: Action,
  subject: Subject,
  { deliveryId, only }: { deliveryId: string; only?: Recipient[] },
): Draft[] {
  // Whatever sets it off, a reseller's subscription gets nothing but its notifications.
  if (action.subscriberId) return [];
  if (action.channel === 'WEBHOOK') {
    const to = (action.content as WebhookContent).url;
    const body = action.partnerId
      ? partnerWebhookBody(subject)
      : webhookBody(subject, action, deliveryId);
    return [{ recipient: to, message: { to, event: pascalCaseOf(subject.cause.name), body } }];
  }
  const recipients =
    only ?? recipientsOf(ctx, subject, action.channel, action.content as Addressing, action);
  if (recipients.length === 0) return [];
  try {
    const read = asReadBy(action, subject);
    const content = { ...contentFor(action, read), language: read.languages[0] };
    const first = only ? undefined : recipients.find(({ problem }) => !problem);
    return recipients.map((recipient) => {
      const { address: to, problem } = recipient;
      const copies = {
        ...(recipient !== first && { cc: undefined, bcc: undefined }),
        ...(!only && forwardedAs(action, subject, to, content as EmailMessage)),
      };
      return {
        recipient: to,
        problem,
        message: problem ? undefined : ({ ...content, ...copies, to } as Message),
      };
    });
  } catch (error) {
    const problem = `The template failed. ${describeError(error)}`;
    return recipients.map(({ address }) => ({ recipient: address, problem }));
  }
}
