// Sends entries to a log collector. Its address is the server owner's choice, so any is allowed.
import { unescape as decodeLeniently } from 'node:querystring';
import type { AuditRecord } from '../../domain/audit/ocsf.ts';
import { waitIn } from '../../messaging/deliveries/retry-delays.ts';
import { after, type Clock, HOUR, SECOND } from '../../platform/clock.ts';
import { describeError } from '../../platform/errors.ts';
import { storable } from '../../platform/input.ts';
import { withinTime } from '../../platform/within-time.ts';

const TIME_LIMIT = 10 * SECOND;
const LONGEST_WAIT = HOUR;
const [BAD_DATA, TOO_LARGE] = [400, 413];

export interface Collector {
  url: string;
  /** Default: otlp where the path ends in /v1/logs, and otherwise jsonl. */
  format?: 'otlp' | 'jsonl';
  headers?: Record<string, string>;
}

/** OpenTelemetry's severity for each of OCSF's, from 1. */
const SEVERITIES = [
  [9, 'INFO'],
  [10, 'INFO2'],
  [13, 'WARN'],
  [17, 'ERROR'],
  [19, 'ERROR3'],
  [21, 'FATAL'],
] as const;

/** The body is the line itself, so that its hash can still be checked at the far end. */
function logRecordOf(line: string): object {
  const record: AuditRecord = JSON.parse(line);
  const [severityNumber, severityText] = SEVERITIES[record.severity_id - 1] ?? [];
  const { class_uid, activity_id, status_id } = record;
  const numbers = { class_uid, activity_id, status_id, seq: record.unmapped.seq };
  return {
    timeUnixNano: `${record.time}000000`,
    severityNumber,
    severityText,
    body: { stringValue: line },
    attributes: [
      { key: 'log.record.uid', value: { stringValue: record.metadata.uid } },
      ...Object.entries(numbers).map(([key, value]) => ({
        key: `ocsf.${key}`,
        value: { intValue: String(value) },
      })),
    ],
  };
}

function otlpBody(lines: string[]): string {
  const resource = { attributes: [{ key: 'service.name', value: { stringValue: 'waypost' } }] };
  const scopeLogs = [{ scope: { name: 'waypost.audit' }, logRecords: lines.map(logRecordOf) }];
  return JSON.stringify({ resourceLogs: [{ resource, scopeLogs }] });
}

function requestOf({ url: address, format, headers: given }: Collector, lines: string[]): Request {
  const url = new URL(address);
  const isOtlp = format ? format === 'otlp' : /\/v1\/logs\/?$/.test(url.pathname);
  const headers = new Headers(given);
  headers.set('content-type', isOtlp ? 'application/json' : 'application/x-ndjson');
  if (url.username || url.password) {
    const login = Buffer.from(decodeLeniently(`${url.username}:${url.password}`));
    headers.set('authorization', `Basic ${login.toString('base64')}`);
    Object.assign(url, { username: '', password: '' });
  }
  const body = isOtlp ? otlpBody(lines) : `${lines.join('\n')}\n`;
  // A redirect that is followed may drop the body, and still end in a success.
  return new Request(url, { method: 'POST', headers, body, redirect: 'manual' });
}

/** Entries that the collector will not take, and that are not sent again. */
export interface Refusal {
  count: number;
  /** The numbers of the first and last entry of the request that held them. */
  from: number;
  to: number;
  /** In the collector's words. */
  cause: string;
}

/** Throws where the entries are to be sent again. */
export type Push = (lines: string[], stopping: AbortSignal) => Promise<Refusal[]>;

function post(to: Collector, lines: string[], stopping: AbortSignal) {
  return withinTime(TIME_LIMIT, stopping, async (signal) => {
    const response = await fetch(requestOf(to, lines), { signal }).catch((error) => {
      throw new Error(`The collector is out of reach: ${describeError(error.cause ?? error)}`);
    });
    return { response, answer: await response.text() };
  });
}

function refusalOf(lines: string[], count: number, cause: string): Refusal[] {
  const seqOf = (line = ''): number => (JSON.parse(line) as AuditRecord).unmapped.seq;
  if (count === 0) return [];
  return [{ count, from: seqOf(lines[0]), to: seqOf(lines.at(-1)), cause: storable(cause, 300) }];
}

/**
 * Only an answer about the entries themselves gives them up. OTLP would also drop them for a wrong
 * password or path, but here they can wait until that is put right.
 */
export function pusherTo(to: Collector, clock: Clock): Push {
  let pause: { until: Date; error: Error } | undefined;
  return async function push(lines, stopping): Promise<Refusal[]> {
    if (pause && clock.now() < pause.until) throw pause.error;
    const { response, answer } = await post(to, lines, stopping);
    const { ok, status, headers } = response;
    if (ok) {
      const rejected = Number(answer.match(/"rejectedLogRecords"\s*:\s*"?(\d+)/)?.[1] ?? 0);
      return refusalOf(lines, rejected, answer);
    }
    if (status === TOO_LARGE && lines.length > 1) {
      const half = Math.ceil(lines.length / 2);
      const refused = await push(lines.slice(0, half), stopping);
      return [...refused, ...(await push(lines.slice(half), stopping))];
    }
    if (status === BAD_DATA || status === TOO_LARGE) {
      return refusalOf(lines, lines.length, `${status} ${answer}`);
    }
    const error = new Error(`The collector answered ${status}.`);
    const wait = waitIn(headers.get('retry-after'), clock.now());
    if (wait) pause = { until: after(clock.now(), Math.min(wait, LONGEST_WAIT)), error };
    throw error;
  };
}
