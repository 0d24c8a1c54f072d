import { domainToASCII } from 'node:url';
import { createTransport } from 'nodemailer';
import { type EmailMessage, SendFailure, type Transport } from '../../messaging/transport.ts';
import { SECOND } from '../../platform/clock.ts';
import { describeError } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';
import { untilAborted } from '../../platform/until-aborted.ts';

/**
 * Only a 5xx for the recipient or the message itself is final. A refused login or sender is the
 * operator's to mend, and the mail should go once they have.
 */
function isPermanent(error: unknown): boolean {
  return (
    isRecord(error) &&
    Number(error.responseCode) >= 500 &&
    error.responseCode !== 530 &&
    ['RCPT TO', 'DATA'].includes(String(error.command))
  );
}

export function smtpTransport(url: string): Transport<EmailMessage> {
  const mailer = createTransport({
    url,
    pool: true,
    maxConnections: 8,
    maxRequeues: 0,
    connectionTimeout: 10 * SECOND,
    greetingTimeout: 10 * SECOND,
    socketTimeout: 30 * SECOND,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return {
    async send({ id, message, signal }) {
      const messageId = `<${id}@${domainToASCII(message.from.address.split('@')[1] ?? '')}>`;
      try {
        const { response } = await untilAborted(signal, mailer.sendMail({ ...message, messageId }));
        return { detail: response ?? 'Accepted.' };
      } catch (error) {
        throw new SendFailure(describeError(error), { permanent: isPermanent(error) });
      }
    },
    close: () => mailer.close(),
  };
}
