// Sends entries to a log collector. Its address is the server owner's choice, so any is allowed.
import { unescape as decodeLeniently } from 'node:querystring';
import type { AuditRecord } from '../../domain/audit/ocsf.ts';
import { SECOND } from '../../platform/clock.ts';
import { describeError } from '../../platform/errors.ts';
import { withinTime } from '../../platform/within-time.ts';

const TIME_LIMIT = 10 * SECOND;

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

/** Throws unless the batch was accepted. Returns how many entries OTLP says not to send again. */
export function pushLines(to: Collector, lines: string[], stopping: AbortSignal): Promise<number> {
  return withinTime(TIME_LIMIT, stopping, async (signal) => {
    const response = await fetch(requestOf(to, lines), { signal }).catch((error) => {
      throw new Error(`The collector is out of reach: ${describeError(error.cause ?? error)}`);
    });
    const answer = await response.text();
    if (!response.ok) throw new Error(`The collector answered ${response.status}.`);
    return Number(answer.match(/"rejectedLogRecords"\s*:\s*"?(\d+)/)?.[1] ?? 0);
  });
}
