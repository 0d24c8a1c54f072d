import { alreadyExists, describeError } from '../errors.ts';
import { isRecord } from '../input.ts';
import { OUTDATED_PLAN } from './prepared.ts';
import { AWAY } from './watch.ts';

/** What Postgres said, dug out of whichever error Prisma or its driver wrapped around it. */
function causeOf(error: unknown): Record<string, unknown> {
  if (!isRecord(error)) return {};
  const adapterError = isRecord(error.meta) ? error.meta.driverAdapterError : error;
  return isRecord(adapterError) && isRecord(adapterError.cause) ? adapterError.cause : {};
}

/** Where the error is one of Postgres's, whether it came through Prisma or not. */
export function databaseSaid(error: unknown): { code: string; message: string } | undefined {
  const bare = isRecord(error) && error.severity ? error : {};
  const { originalCode: code = bare.code, originalMessage = bare.message } = causeOf(error);
  return code ? { code: String(code), message: String(originalMessage) } : undefined;
}

export function isRepeat(error: unknown): boolean {
  return causeOf(error).originalCode === '23505';
}

const DEADLOCK = '40P01';

/** Whether the transaction failed through no fault of its own, and may succeed if run again. */
export function isPassing(error: unknown): boolean {
  return [DEADLOCK, OUTDATED_PLAN].includes(String(causeOf(error).originalCode));
}

/** The SQLSTATE that `refuse` raises. */
export const REFUSAL = 'WP001';

export interface Refusal {
  reason: string;
  subject: string;
}

/** What one of our database functions said through `refuse(reason, subject)`, if it did. */
export function refusalIn(error: unknown): Refusal | undefined {
  const { originalCode, originalMessage } = causeOf(error);
  if (originalCode !== REFUSAL) return undefined;
  const [reason = '', ...subject] = String(originalMessage).split(' ');
  return { reason, subject: subject.join(' ') };
}

const OUTAGE_CODES = /^(08...|57P0[123]|53300|25P03|P100[128]|P1017|P2024)$/;
const NETWORK_CODES = /^E(CONNRE(FUSED|SET)|PIPE|TIMEDOUT|(HOST|NET)UNREACH|AI_AGAIN)$/;
const OUTAGE_WORDS = [
  AWAY,
  'Connection terminated',
  'timeout exceeded when trying to connect',
  'timeout expired',
  'not queryable',
  'Unable to start a transaction',
];

/** Whether the database is away or too busy to give a connection. */
export function isOutage(error: unknown): boolean {
  const { originalCode, kind } = causeOf(error);
  const code = String(originalCode ?? (isRecord(error) && error.code));
  return (
    ['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout'].includes(String(kind)) ||
    OUTAGE_CODES.test(code) ||
    NETWORK_CODES.test(code) ||
    // Postgres's own refusal may quote any text, and its code has been heard.
    (!originalCode && OUTAGE_WORDS.some((it) => describeError(error).includes(it)))
  );
}

/** For `catch`: tells the caller which of their values a unique index refused. */
export function orTaken(field: string, value: string | undefined): (error: unknown) => never {
  return (error) => {
    throw isRepeat(error) ? alreadyExists(field, value ?? '') : error;
  };
}
