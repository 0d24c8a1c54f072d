import { domainToASCII } from 'node:url';
import { createTransport } from 'nodemailer';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import { type ReadyEmail, SendFailure, type Transport } from '../../messaging/transport.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { describeError } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';
import { bareHost, isAllowListed } from '../../platform/network/address-rules.ts';
import { connectOutbound } from '../outbound.ts';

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
  const { responseCode, command, rejectedErrors } = isRecord(error)
    ? error
    : ({} as Record<string, unknown>);
  // Where all were refused, the first refusal is the main recipient's, and that one decides.
  if (command === 'RCPT TO' && Array.isArray(rejectedErrors)) return failureOf(rejectedErrors[0]);
  const isFinal =
    Number(responseCode) >= 500 &&
    responseCode !== 530 &&
    ['RCPT TO', 'DATA'].includes(String(command));
  return new SendFailure(describeError(error), { final: isFinal ? 'BOUNCED' : undefined });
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
  return {
    async send({ id, message, signal, partsSent, onPartSent }) {
      const { from, to } = message;
      const mail = {
        ...message,
        signal,
        messageId: `<${id}@${domainToASCII(from.address.split('@')[1] ?? '')}>`,
        // The copies are the first part. Once they have gone, only the main recipient is left.
        envelope: partsSent > 0 ? { from: from.address, to } : undefined,
      };
      const sent = await mailer.sendMail(mail).catch((error) => {
        throw failureOf(error);
      });
      const { response, envelope, rejected = [], rejectedErrors } = sent;
      const ownRefusal = rejectedErrors?.find((it) => it.recipient === envelope.to[0]);
      if (ownRefusal) {
        await onPartSent(1);
        throw failureOf(ownRefusal);
      }
      const refused = rejected.length > 0 ? ` Refused: ${rejected.join(', ')}` : '';
      return { status: 'SUBMITTED', detail: `${response}${refused}` };
    },
    verify: async () => void (await mailer.verify()),
    close: () => mailer.close(),
  };
}
