// Reads what SMS providers say of their messages. A status that is not final is passed over.
import { parse as parseForm } from 'node:querystring';
import { z } from 'zod';
import type { ReportedStatus } from '../../messaging/deliveries/record-step.ts';
import type { DispatcherConfig } from '../../messaging/dispatchers/configs.ts';
import type { SmsReport } from '../../messaging/reports/sms-reports.ts';
import type { DispatcherType } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { line, list, parse, storable } from '../../platform/input.ts';

export interface Callback {
  /** The public address that was called, with its query. */
  url: string;
  headers: Headers;
  /** The body, if it is not JSON. */
  form: string;
  json?: unknown;
}

type Reader = (callback: Callback, config: never) => SmsReport[] | Promise<SmsReport[]>;
type Statuses = Record<string, ReportedStatus>;

const word = z.preprocess((it) => (typeof it === 'number' ? String(it) : it), line());

function reportOf(statuses: Statuses, said: string, id: string, detail: string): SmsReport[] {
  const status = Object.hasOwn(statuses, said) ? statuses[said] : undefined;
  return status ? [{ id, status, detail: storable(detail) }] : [];
}

function fieldsOf({ url, form, json }: Callback): unknown {
  return json ?? { ...parseForm(new URL(url).search.slice(1)), ...parseForm(form) };
}

const TWILIO: Statuses = {
  delivered: 'DELIVERED',
  undelivered: 'BOUNCED',
  failed: 'ERROR',
  canceled: 'ERROR',
};

/** No fault of the recipient's: a suspended account, filtered text, an unregistered or capped sender. */
const TWILIO_NO_BOUNCE = ['30002', '30007', '30023', '30032', '30033', '30037'];

const twilioReport = z.object({
  MessageSid: word,
  MessageStatus: word,
  ErrorCode: z.string().optional(),
});

export async function isFromTwilio(
  { url, headers, form }: Callback,
  authToken: string,
): Promise<boolean> {
  const { validateRequest } = await import('twilio/lib/webhooks/webhooks.js');
  return validateRequest(authToken, headers.get('x-twilio-signature') ?? '', url, parseForm(form));
}

async function readTwilio(
  callback: Callback,
  { authToken }: DispatcherConfig<'TWILIO'>,
): Promise<SmsReport[]> {
  if (!(await isFromTwilio(callback, authToken))) {
    const message = 'The signature does not match. Check the auth token and WAYPOST_PUBLIC_URL.';
    throw new WaypostError('NOT_AUTHORIZED', message, { field: 'x-twilio-signature' });
  }
  // Only the form is signed, so nothing else is read.
  const { MessageSid, MessageStatus, ErrorCode } = parse(twilioReport, parseForm(callback.form));
  const detail = `Twilio: ${MessageStatus}${ErrorCode ? `, error ${ErrorCode}` : ''}`;
  const said = TWILIO_NO_BOUNCE.includes(ErrorCode ?? '') ? 'failed' : MessageStatus;
  return reportOf(TWILIO, said, MessageSid, detail);
}

const BULKGATE: Statuses = { 1: 'DELIVERED', 3: 'BOUNCED' };

/** An incoming SMS arrives at the same address, and need not have an id. */
const bulkGateReport = z.object({ status: word, smsID: word.or(z.literal('')).default('') });

function readBulkGate(callback: Callback): SmsReport[] {
  const reports = parse(list(bulkGateReport, 10_000), [fieldsOf(callback)].flat(), 'reports');
  // The parts of a long message have its id and a suffix.
  return reports.flatMap(({ status, smsID }) =>
    smsID
      ? reportOf(BULKGATE, status, smsID.replace(/_\d+$/, ''), `BulkGate: status ${status}`)
      : [],
  );
}

const BUDGETSMS: Statuses = {
  1: 'DELIVERED',
  ...Object.fromEntries([2, 3, 5, 6, 7, 8].map((status) => [status, 'BOUNCED'])),
};

function readBudgetSms(callback: Callback): SmsReport[] {
  const { id, status } = parse(z.object({ id: word, status: word }), fieldsOf(callback));
  return reportOf(BUDGETSMS, status, id, `BudgetSMS: status ${status}`);
}

const READERS: Partial<Record<DispatcherType, Reader>> = {
  TWILIO: readTwilio,
  BULKGATE: readBulkGate,
  BUDGETSMS: readBudgetSms,
};

export async function readCallback(
  { type, config }: { type: DispatcherType; config: object },
  callback: Callback,
): Promise<SmsReport[]> {
  return READERS[type]?.(callback, config as never) ?? [];
}
