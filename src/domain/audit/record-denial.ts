import { type ErrorCode, hasCode } from '../../platform/errors.ts';
import { limitByAddress } from '../accounts/rate-limit.ts';
import type { ServerContext } from '../context/context.ts';
import { emit } from '../events/emit.ts';

export interface Denial {
  code: ErrorCode;
  /** A field of the schema or a route's pattern: never text that the caller chose. */
  operation: string;
}

/** Entries stay for good, so one address gets only so many. It never changes the refusal. */
export async function recordDenial(ctx: ServerContext, denial: Denial): Promise<void> {
  try {
    await limitByAddress(ctx, 'denial');
    await emit(ctx, 'ACCESS_DENIED', { ...denial });
  } catch (error) {
    if (hasCode(error, 'RATE_LIMITED')) return;
    ctx.log.error({ ...denial, error }, 'denial not recorded');
  }
}
