// The way out of marketing. It is added when a message is sent, so no template can leave it out.

import type { Context } from '../../domain/context/context.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { readingAs } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { unsubscribeUrlOf } from '../deliveries/report-urls.ts';
import type { EmailMessage } from '../message.ts';
import { footnoteHtml } from '../templates/mail-layout.ts';
import { clientReachedBy } from './consent.ts';

/** A test that goes to no client gets a link that leads nowhere. */
const NOBODY = 'test';

export async function withUnsubscribeLink(
  ctx: Context,
  delivery: Delivery,
  message: EmailMessage,
): Promise<EmailMessage> {
  const url = unsubscribeUrlOf(
    ctx,
    (await clientReachedBy(ctx, delivery))?.id ?? NOBODY,
    message.language,
  );
  const { why, unsubscribe } = wordsOf(readingAs(ctx, message), 'unsubscribe');
  const line = `${unsubscribe}: ${url}`;
  if (delivery.channel !== 'EMAIL') return { ...message, text: `${message.text}\n${line}` };
  return {
    ...message,
    html: message.html?.replace(/(?=<\/body>)|$/i, () => footnoteHtml(why, unsubscribe, url)),
    text: message.text === undefined ? undefined : `${message.text}\n\n${why}\n${line}`,
    unsubscribeUrl: url,
    // A copy's reader has not agreed, and would get the client's link.
    cc: undefined,
    bcc: undefined,
  };
}
