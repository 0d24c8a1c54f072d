import { isOutage } from '../../platform/database/faults.ts';
import { describeError, WaypostError } from '../../platform/errors.ts';
import type { Log } from '../../platform/log.ts';

/** What the caller may be told of an error. An unexpected one is logged, and its cause withheld. */
export function publicError(error: unknown, log: Log): WaypostError {
  if (error instanceof WaypostError) return error;
  const where = error instanceof Error ? error.stack?.match(/^ +at .*$/gm)?.slice(0, 5) : undefined;
  log.error({ error: describeError(error), where }, 'request failed');
  return isOutage(error)
    ? new WaypostError('UNAVAILABLE', 'The database is unavailable. Try again.', { retryAfter: 2 })
    : new WaypostError('INTERNAL_ERROR', "Something went wrong. The server's log has the cause.");
}
