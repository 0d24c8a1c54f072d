// Makes a stored message ready, and hands it to its dispatcher's transport.
import type { Context } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';
import { describeError } from '../../platform/errors.ts';
import { withinTime } from '../../platform/within-time.ts';
import { TOKEN_STAND_IN } from '../account-link.ts';
import { withoutCredentials } from '../dispatchers/configs.ts';
import type { Route } from '../dispatchers/pause-dispatcher.ts';
import { withUnsubscribeLink } from '../marketing/unsubscribe-link.ts';
import type { EmailMessage } from '../message.ts';
import { type SecretLink, withSecret } from '../secret-links.ts';
import {
  type Adapters,
  type FailureOptions,
  type Receipt,
  SendFailure,
  type Transport,
} from '../transport.ts';
import type { Due } from './due-deliveries.ts';
import { readyEmail } from './ready-email.ts';
import { smsReportUrlOf } from './report-urls.ts';
import { deadlineOf } from './why-dropped.ts';

export const TIME_LIMITS = {
  WEBHOOK: 15 * SECOND,
  SMS: 30 * SECOND,
  TELEGRAM: 60 * SECOND,
  EMAIL: 120 * SECOND,
};

export interface Sending {
  ctx: Context;
  adapters: Adapters;
  delivery: Due;
  stopping: AbortSignal;
}

async function readyMessage(
  { ctx, adapters, delivery, stopping }: Sending,
  token: string | undefined,
): Promise<unknown> {
  const stored = delivery.message as EmailMessage;
  const filled = token ? withSecret(stored, token) : stored;
  const message = delivery.action.marketing
    ? await withUnsubscribeLink(ctx, delivery, filled)
    : filled;
  if (delivery.channel !== 'EMAIL') return message;
  return withinTime(TIME_LIMITS.EMAIL, stopping, (signal) =>
    readyEmail({ ctx, adapters, delivery: { ...delivery, message }, signal }),
  );
}

/** No answer, or a server's error, is an outage of the provider. */
function optionsOf(error: unknown): FailureOptions {
  if (!(error instanceof SendFailure)) return { pauses: 'IF_IT_LASTS' };
  const { final, httpStatus = 0 } = error.options;
  return !final && httpStatus >= 500 ? { pauses: 'IF_IT_LASTS', ...error.options } : error.options;
}

export async function transmit(
  sending: Sending,
  { source, type, config }: Route,
  link: SecretLink | undefined,
): Promise<Receipt> {
  const { ctx, adapters, delivery, stopping } = sending;
  const { id, channel, partsSent } = delivery;
  if (!config)
    throw new SendFailure('Its credentials cannot be read. Set them again.', { pauses: 'AT_ONCE' });
  const token = await link?.makeSecret();
  const message = await readyMessage(sending, token);
  // A mail server's answer may quote what it was sent.
  const discreet = (answer: string): string =>
    withoutCredentials(token ? answer.replaceAll(token, TOKEN_STAND_IN) : answer, config);
  const transport = (await adapters.transport(type, config)) as Transport<unknown>;
  const deadline = deadlineOf(delivery);
  const parcel = {
    id,
    message,
    partsSent,
    reportUrl: smsReportUrlOf(ctx, source),
    validFor: deadline && deadline.getTime() - ctx.clock.now().getTime(),
    async onPartSent(count: number) {
      await ctx.db.delivery.updateMany({ where: { id }, data: { partsSent: count } });
    },
  };
  try {
    const receipt = await withinTime(TIME_LIMITS[channel], stopping, (signal) =>
      transport.send({ ...parcel, signal }),
    );
    const providerId = receipt.providerId && `${source} ${receipt.providerId}`;
    return { ...receipt, providerId, detail: discreet(receipt.detail) };
  } catch (error) {
    throw new SendFailure(discreet(describeError(error)), optionsOf(error));
  }
}
