// Whose fault a mail server's refusal is: the account's, the sender's, the message's or the
// recipient's.
import { ACCOUNT_STATUS, SENDER_STATUS } from '../../messaging/reports/mail-statuses.ts';
import { type FailureOptions, SendFailure } from '../../messaging/transport.ts';
import { describeError } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';

interface Answer {
  /** The library's name for the kind of error. */
  code: string;
  /** What was being answered, such as RCPT TO. */
  command: string;
  /** Such as 550. NaN where the server has said nothing. */
  reply: number;
  /** Such as 5.4.5 (RFC 3463). Not every server gives one. */
  status: string;
  words: string;
}

/** A reply may quote a guest's address, so each phrase here has a space or a colon in it. */
const ACCOUNT_WORDS = [
  /\b(sending|relay|daily( \w+)?) (limit|quota)|Exception:\w*QuotaExceeded|bad outbound sender/i,
  /\brelay(ing)? (access )?(denied|not permitted)|unable to relay|client host rejected/i,
];

const SENDER_WORDS = /Exception:SendAsDenied|sender address rejected|not verified|verified sender/i;

const isAboutMail = ({ command }: Answer): boolean =>
  ['MAIL FROM', 'RCPT TO', 'DATA'].includes(command);

/** The first that fits decides. With none, the fault may pass. */
const KINDS: [fits: (answer: Answer) => boolean, FailureOptions][] = [
  [({ status }) => /^5\.1\.(1|2|3|10)$/.test(status), { final: 'BOUNCED' }],
  [({ code, reply }) => code === 'EAUTH' || reply === 530, { pauses: 'AT_ONCE' }],
  [({ command, reply }) => command === 'STARTTLS' && reply >= 500, { pauses: 'AT_ONCE' }],
  [
    ({ status, words }) =>
      ACCOUNT_STATUS.test(status) || ACCOUNT_WORDS.some((it) => it.test(words)),
    { pauses: 'AT_ONCE' },
  ],
  // The sender's own mailbox is full, and has no room for the sent copy.
  [
    ({ command, reply, status }) => reply === 554 && status === '5.2.2' && command !== 'RCPT TO',
    { pauses: 'AT_ONCE' },
  ],
  [
    ({ status, words }) => SENDER_STATUS.test(status) || SENDER_WORDS.test(words),
    { pauses: 'THIS_SENDER' },
  ],
  // The library itself has found the mail too large, or an address malformed.
  [({ code, reply }) => ['EMESSAGE', 'EENVELOPE'].includes(code) && !reply, { final: 'ERROR' }],
  [(it) => !isAboutMail(it) && it.reply >= 500, { pauses: 'AT_ONCE' }],
  [(it) => !isAboutMail(it) || it.reply === 421, { pauses: 'IF_IT_LASTS' }],
  [({ reply }) => reply < 500, {}],
  [
    ({ command, reply, status }) => command === 'MAIL FROM' && reply !== 552 && status !== '5.3.4',
    { pauses: 'THIS_SENDER' },
  ],
  [({ status }) => /^5\.(1\.\d+|2\.[12])$/.test(status), { final: 'BOUNCED' }],
  // The classes 3, 6 and 7 are about the server, the content and policy.
  [
    ({ command, status }) => command === 'RCPT TO' && !/^5\.[367]\./.test(status),
    { final: 'BOUNCED' },
  ],
  [({ reply }) => reply >= 500, { final: 'ERROR' }],
];

const NO_TLS =
  'The mail server offers no TLS, so nothing was sent to it. If the network to it is safe, list ' +
  'it in WAYPOST_OUTBOUND_ALLOW.';

export function failureOf(error: unknown): SendFailure {
  // The server's address is not allowed, which is so for every mail.
  if (error instanceof SendFailure) return new SendFailure(error.message, { pauses: 'AT_ONCE' });
  const { code, command, responseCode, response } = isRecord(error)
    ? error
    : ({} as Record<string, unknown>);
  const words = String(response ?? '');
  const answer = {
    code: String(code),
    command: String(command),
    reply: Number(responseCode),
    status: /^\d{3}[ -]#?(\d\.\d{1,3}\.\d{1,3})\b/.exec(words)?.[1] ?? '',
    words,
  };
  const lacksTls = command === 'STARTTLS' && answer.reply >= 500;
  return new SendFailure(
    lacksTls ? `${NO_TLS} It said: ${words}` : describeError(error),
    KINDS.find(([fits]) => fits(answer))?.[1],
  );
}
