import type { Context } from '../../domain/context/context.ts';
import { newId } from '../../platform/crypto.ts';
import type {
  Action,
  Channel,
  Dispatcher,
  DispatcherType,
  Prisma,
} from '../../platform/database/client.ts';
import { ACCOUNT_ACTION, isLoginNotice, linkInputOf } from '../account-link.ts';
import type { WebhookContent } from '../actions/content-input.ts';
import { isOverridden } from '../director/registry.ts';
import { chooseDispatchers } from '../dispatchers/choose-dispatchers.ts';
import type { Recipient } from '../render/recipients.ts';
import { asReadBy } from '../render/recipients.ts';
import { type Draft, renderMessages } from '../render/render-message.ts';
import type { Subject } from '../subject.ts';

export type NewDelivery = Omit<
  Prisma.DeliveryCreateManyInput,
  'status' | 'attempts' | 'priorAttempts' | 'partsSent' | 'providerId'
>;

/** What every delivery of this action about this subject has in common. */
export function deliveryBase(
  action: Action,
  { cause, order, quotation, enrollment, waitingEntry, now }: Subject,
): Omit<NewDelivery, 'recipient'> {
  return {
    id: newId(),
    workspaceId: action.workspaceId,
    key: `${cause.key} ${action.id}`,
    actionId: action.id,
    event: cause.name,
    orderId: order?.id,
    clientId: (order ?? enrollment)?.clientId,
    remindsOf: cause.name === 'DEPARTURE' ? order?.startsAt : undefined,
    // A partner rehearses with its webhook too, so that one is sent.
    sandbox:
      !action.partnerId && ((order ?? quotation ?? enrollment ?? waitingEntry)?.sandbox ?? false),
    channel: action.channel,
    createdAt: now,
    nextAttemptAt: now,
  };
}

/** One delivery for each dispatcher that a draft goes through. */
export function routeDraft(
  dispatchers: readonly Dispatcher[],
  action: Action,
  subject: Subject,
  { recipient, message, problem }: Draft,
  { channel = action.channel, via }: { channel?: Channel; via?: DispatcherType } = {},
): NewDelivery[] {
  const dispatcherId = channel === action.channel ? action.dispatcherId : null;
  const errand = { channel, via, dispatcherId, event: subject.cause.name, brand: subject.brand };
  const chosen = problem ? [] : chooseDispatchers(dispatchers, errand).map(({ id }) => id);
  const error = problem?.toWellFormed();
  return (chosen.length > 0 ? chosen : [null]).map((id) => {
    const base = deliveryBase(action, subject);
    const key = `${base.key} ${id ?? channel} ${recipient}`;
    // One with a problem is queued too: its first attempt fails it, like any other failure.
    return { ...base, key, channel, via, dispatcherId: id, recipient, message, error };
  });
}

export function localeFor(action: Action, subject: Subject): string {
  return asReadBy(action, subject).languages[0] ?? subject.workspace.language;
}

/** What a registered function gets as its input. */
export function templateInputOf(action: Action, subject: Subject): Record<string, unknown> {
  const { cause, order, enrollment, account } = subject;
  return {
    ...cause.data,
    event: cause.name,
    orderId: order?.id,
    userId: (order ?? enrollment)?.clientId ?? cause.data.userId,
    ...linkInputOf(account),
    locale: localeFor(action, subject),
    customMessage: cause.customMessage,
  };
}

/** The deliveries of an action that fires. `only` replaces its recipients, for a test. */
export function planDeliveries(
  ctx: Context,
  dispatchers: readonly Dispatcher[],
  action: Action,
  subject: Subject,
  only?: Recipient[],
): NewDelivery[] {
  const isNotice = isLoginNotice(subject.cause);
  if (isNotice && action.code !== ACCOUNT_ACTION) return [];
  const base = deliveryBase(action, subject);
  if (isOverridden(action.code) && !only && !isNotice) {
    // Its function runs in a job, where it can neither hold up the outbox nor be lost.
    const message = {
      template: action.code,
      input: templateInputOf(action, subject) as Prisma.InputJsonObject,
      standing: subject.cause.standing,
    };
    return [{ ...base, recipient: '', message }];
  }
  const drafts = renderMessages(ctx, action, subject, { deliveryId: base.id, only });
  if (action.channel !== 'WEBHOOK')
    return drafts.flatMap((it) => routeDraft(dispatchers, action, subject, it));
  const { maxAttempts } = action.content as WebhookContent;
  return drafts.map(({ recipient, message }) => ({ ...base, recipient, message, maxAttempts }));
}
