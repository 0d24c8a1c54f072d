// What a schema cannot check of an action's content: its templates, addresses and recipients.

import type { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { invalid } from '../../platform/errors.ts';
import { urlProblem } from '../../platform/network/address-rules.ts';
import { type Addressing, addressFor } from '../render/recipients.ts';
import { TELEGRAM_FORMS } from '../render/render-message.ts';
import { checkTemplate } from '../templates/check-template.ts';
import type { actionInput } from './action-input.ts';
import type { Letter } from './letters.ts';

type Contents = Pick<z.output<typeof actionInput>, 'email' | 'webhook' | 'telegram' | 'sms'>;

function checkUrl({ settings }: Context, url: string, field: string): void {
  const problem = urlProblem(url, settings.WAYPOST_OUTBOUND_ALLOW);
  if (problem) throw invalid(field, problem);
}

function checkRecipients(
  ctx: Context,
  channel: 'EMAIL' | 'SMS' | 'TELEGRAM',
  content: Addressing,
  at: string,
): void {
  const { to = [], recipient, recipientType } = content;
  const fixed = to.map((it, index): [string, string] => [`to[${index}]`, it]);
  if (recipient?.absolute) fixed.push(['recipient.absolute', recipient.absolute]);
  for (const [field, given] of fixed) {
    const { problem } = addressFor(ctx.workspace, channel, given);
    if (problem) throw invalid(`${at}.${field}`, problem);
  }
  const needsOwn = channel === 'TELEGRAM' || recipientType === 'CUSTOM_EMAIL';
  if (needsOwn && to.length === 0 && !recipient)
    throw invalid(`${at}.to`, 'must name a recipient.');
  if (channel === 'SMS' && recipientType === 'WORKSPACE_ADMIN') {
    throw invalid(
      'sms.recipientType',
      "cannot be WORKSPACE_ADMIN. Put the staff's numbers in `to`.",
    );
  }
}

/** Each with the path of its input. */
function inEachLanguage<T>(content: T & { translations?: T[] }, at: string): [string, T][] {
  const others = content.translations ?? [];
  return [[at, content], ...others.map((it, n): [string, T] => [`${at}.translations[${n}]`, it])];
}

export function checkContent(ctx: Context, { email, webhook, telegram, sms }: Contents): void {
  if (email) {
    for (const [at, it] of inEachLanguage<Partial<Letter>>(email, 'email'))
      for (const part of ['subject', 'html', 'text'] as const)
        checkTemplate(it[part] ?? '', part, `${at}.${part}`);
    checkRecipients(ctx, 'EMAIL', email, 'email');
    for (const [index, { href }] of (email.files ?? []).entries()) {
      if (href) checkTemplate(href, 'url', `email.files[${index}].href`);
      // Where a variable is part of the host, only the rendered address can be checked.
      if (href && !/^[^/]*(\/\/)?[^/]*\{\{/.test(href))
        checkUrl(ctx, href, `email.files[${index}].href`);
    }
  }
  if (sms) {
    for (const [at, { text }] of inEachLanguage<{ text: string }>(sms, 'sms'))
      checkTemplate(text, 'text', `${at}.text`);
    checkRecipients(ctx, 'SMS', sms, 'sms');
  }
  if (telegram) {
    for (const [index, { type, content }] of telegram.messages.entries()) {
      checkTemplate(content, TELEGRAM_FORMS[type], `telegram.messages[${index}].content`);
    }
    checkRecipients(ctx, 'TELEGRAM', telegram, 'telegram');
  }
  if (webhook) checkUrl(ctx, webhook.url, 'webhook.url');
}
