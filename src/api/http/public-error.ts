import { isOutage } from '../../platform/database/faults.ts';
import { WaypostError } from '../../platform/errors.ts';
import { placesOf } from '../../platform/loggable.ts';
import type { Trace } from './trace.ts';

function masked(error: unknown, requestId?: string): WaypostError {
  if (isOutage(error))
    return new WaypostError('UNAVAILABLE', 'The database is unavailable. Try again.', {
      retryAfter: 2,
    });
  const message = `Something went wrong. The server's log has the cause, under ${requestId}.`;
  return new WaypostError('INTERNAL_ERROR', message, { requestId });
}

/** What the caller may be told of an error. An unexpected one is logged, and its cause withheld. */
export function publicError(error: unknown, trace: Trace | undefined): WaypostError {
  const known = error instanceof WaypostError ? error : masked(error, trace?.requestId);
  if (known !== error) trace?.error({ error, where: placesOf(error) }, 'request failed');
  if (trace) trace.code = known.code;
  return known;
}
