import { domainToASCII } from 'node:url';
import { createTransport } from 'nodemailer';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import {
  type Parcel,
  type ReadyEmail,
  SendFailure,
  type Transport,
} from '../../messaging/transport.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { describeError } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';
import { bareHost, isAllowListed } from '../../platform/network/address-rules.ts';
import { connectOutbound } from '../outbound.ts';
import {
  MAIN_HAS_GONE,
  type Recipient,
  type Refusal,
  recipientsDue,
  refusedCopies,
  settledAmong,
  unfinished,
} from './recipients.ts';

const OPTIONS = {
  pool: true,
  maxConnections: 8,
  maxRequeues: 0,
  connectionTimeout: 10 * SECOND,
  greetingTimeout: 10 * SECOND,
  socketTimeout: 30 * SECOND,
  disableFileAccess: true,
  disableUrlAccess: true,
} as const;

/**
 * Only a 5xx for the recipient or the message itself is final. A refused login or sender is the
 * operator's to mend, and the mail should go once they have.
 */
function failureOf(error: unknown): SendFailure {
  if (error instanceof SendFailure) return error;
  const { responseCode, command } = isRecord(error) ? error : ({} as Record<string, unknown>);
  const isFinal =
    Number(responseCode) >= 500 &&
    responseCode !== 530 &&
    ['RCPT TO', 'DATA'].includes(String(command));
  return new SendFailure(describeError(error), { final: isFinal ? 'BOUNCED' : undefined });
}

/** Where nothing went. A fault of the whole mail is thrown, unless only copies were left. */
function refusalsIn(error: unknown, due: Recipient[]): Refusal[] {
  const each = isRecord(error) && error.command === 'RCPT TO' && error.rejectedErrors;
  if (!Array.isArray(each) && !due[0]?.isCopy) throw failureOf(error);
  return due.map((recipient, at) => ({
    recipient,
    failure: failureOf((Array.isArray(each) && each[at]) || error),
  }));
}

/** A workspace's own server: at a public address and over TLS, unless it is allow-listed. */
function guarded(
  { host, port = 587, secure, user, pass }: DispatcherConfig<'SMTP'>,
  allowed: string[],
): object {
  return {
    host: bareHost(host),
    port,
    secure: secure ?? port === 465,
    requireTLS: !isAllowListed({ host, port }, allowed),
    auth: user ? { user, pass } : undefined,
    getSocket: (_: unknown, done: (error: unknown, options?: object) => void) =>
      void connectOutbound({ host, port }, allowed).then(
        (connection) => done(null, { connection }),
        done,
      ),
  };
}

export function openSmtp(
  config: DispatcherConfig<'SMTP'> | { url: string },
  settings: Settings,
): Transport<ReadyEmail> {
  const server = 'url' in config ? config : guarded(config, settings.WAYPOST_OUTBOUND_ALLOW);
  const mailer = createTransport({ ...OPTIONS, ...server });

  async function submit(
    { id, message, signal }: Parcel<ReadyEmail>,
    due: Recipient[],
  ): Promise<{ response?: string; refusals: Refusal[] }> {
    const from = message.from.address;
    const mail = {
      ...message,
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
