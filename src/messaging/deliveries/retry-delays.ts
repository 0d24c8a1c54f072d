import { HOUR, MINUTE, SECOND } from '../../platform/clock.ts';
import type { Delivery } from '../../platform/database/client.ts';

const WEBHOOK_DELAYS = [1 * MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 6 * HOUR];

/** Soon at first, for a restart; then hourly, as mail servers do. */
const MESSAGE_DELAYS = [
  ...[2, 5, 10, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 5, 5, 15, 30, 60].map((minutes) => minutes * MINUTE),
];

/** About three days. */
const MESSAGE_ATTEMPTS = 83;

/** A provider that asks for a longer wait than this is asked again sooner. */
const LONGEST_WAIT = 24 * HOUR;

/** The wait after the attempt that has just failed. Undefined where that was the last. */
export function retryDelay(delivery: Delivery, askedFor = 0): number | undefined {
  const failures = delivery.attempts - delivery.priorAttempts + 1;
  if (failures >= (delivery.maxAttempts ?? MESSAGE_ATTEMPTS)) return undefined;
  const delays = delivery.channel === 'WEBHOOK' ? WEBHOOK_DELAYS : MESSAGE_DELAYS;
  return Math.max(
    delays[Math.min(failures, delays.length) - 1] ?? 0,
    Math.min(askedFor, LONGEST_WAIT),
  );
}

/** The milliseconds in a Retry-After header, which holds seconds or a date. */
export function waitIn(retryAfter: string | null | undefined, now: Date): number | undefined {
  const wait = /^\d+$/.test(retryAfter ?? '')
    ? Number(retryAfter) * SECOND
    : Date.parse(retryAfter ?? '') - now.getTime();
  return wait > 0 ? wait : undefined;
}
