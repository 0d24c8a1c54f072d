import { domainToASCII } from 'node:url';
import { createTransport } from 'nodemailer';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import { type ReadyEmail, SendFailure, type Transport } from '../../messaging/transport.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { describeError } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';
import { isAllowListed } from '../../platform/network/address-rules.ts';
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
  const { responseCode, command } = isRecord(error) ? error : ({} as Record<string, unknown>);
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
    host,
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
    async send({ id, message }) {
      const messageId = `<${id}@${domainToASCII(message.from.address.split('@')[1] ?? '')}>`;
      const {
        response,
        rejected = [],
        rejectedErrors,
      } = await mailer.sendMail({ ...message, messageId }).catch((error) => {
        throw failureOf(error);
      });
      // With copies, the server may take the mail for them and refuse the one who matters.
      const ownRefusal = rejectedErrors?.find((it) => it.recipient === message.to);
      if (ownRefusal) throw failureOf(ownRefusal);
      const refused = rejected.length > 0 ? ` Refused: ${rejected.join(', ')}` : '';
      return { status: 'SUBMITTED', detail: `${response}${refused}` };
    },
    close: () => mailer.close(),
  };
}
