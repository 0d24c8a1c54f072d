import { domainToASCII } from 'node:url';
import { createTransport } from 'nodemailer';
import type { ServerSmtpConfig, SmtpConfig } from '../../messaging/dispatchers/smtp-config.ts';
import type { Parcel, ReadyEmail, Transport } from '../../messaging/transport.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { isRecord } from '../../platform/input.ts';
import { failureOf } from './failures.ts';
import { mailerOptions } from './mailer-options.ts';
import {
  MAIN_HAS_GONE,
  type Recipient,
  type Refusal,
  recipientsDue,
  refusedCopies,
  settledAmong,
  unfinished,
} from './recipients.ts';

/** Where nothing went. A fault of the whole mail is thrown, unless only copies were left. */
function refusalsIn(error: unknown, due: Recipient[]): Refusal[] {
  const each = isRecord(error) && error.command === 'RCPT TO' && error.rejectedErrors;
  if (!Array.isArray(each) && !due[0]?.isCopy) throw failureOf(error);
  return due.map((recipient, at) => ({
    recipient,
    failure: failureOf((Array.isArray(each) && each[at]) || error),
  }));
}

/** RFC 3834 keeps out-of-office replies away. RFC 8058 gives marketing its one-click way out. */
function headersOf({ unsubscribeUrl }: ReadyEmail): object {
  const headers = { 'Auto-Submitted': 'auto-generated' };
  if (!unsubscribeUrl) return { headers };
  return {
    headers: { ...headers, 'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click' },
    list: { unsubscribe: unsubscribeUrl },
  };
}

export function openSmtp(
  config: SmtpConfig | ServerSmtpConfig,
  settings: Settings,
): Transport<ReadyEmail> {
  const mailer = createTransport(mailerOptions(config, settings));

  async function submit(
    { id, message, signal }: Parcel<ReadyEmail>,
    due: Recipient[],
  ): Promise<{ response?: string; refusals: Refusal[] }> {
    const from = message.from.address;
    const mail = {
      ...message,
      ...headersOf(message),
      signal,
      messageId: `<${id}@${domainToASCII(from.split('@')[1] ?? '')}>`,
      envelope: { from, to: due.map(({ address }) => address) },
    };
    try {
      const { response, envelope, rejectedErrors = [] } = await mailer.sendMail(mail);
      // The library may respell an address, so each is known by its position.
      const refusals = due.flatMap((recipient, at) => {
        const error = rejectedErrors.find((it) => it.recipient === envelope.to[at]);
        return error ? [{ recipient, failure: failureOf(error) }] : [];
      });
      return { response, refusals };
    } catch (error) {
      return { refusals: refusalsIn(error, due) };
    }
  }

  return {
    async send(parcel) {
      const { message, partsSent, onPartSent } = parcel;
      const due = recipientsDue(message, partsSent);
      const { response = MAIN_HAS_GONE, refusals } = await submit(parcel, due);
      const settled = partsSent | settledAmong(due, refusals);
      if (recipientsDue(message, settled).length === 0)
        return { status: 'SUBMITTED', detail: [response, ...refusedCopies(refusals)].join('; ') };
      if (settled !== partsSent) await onPartSent(settled);
      throw unfinished(refusals);
    },
    verify: async () => void (await mailer.verify()),
    close: () => mailer.close(),
  };
}
