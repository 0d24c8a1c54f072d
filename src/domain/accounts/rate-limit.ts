import { after, SECOND } from '../../platform/clock.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Services } from '../context/context.ts';

export interface Limit {
  uses: number;
  /** In milliseconds. A window opens with its first use. */
  window: number;
  /** What is limited, for the refusal: "This key may make 60 requests a minute." */
  rule: string;
}

/** Counts one use, or throws RATE_LIMITED. The count is in Postgres, so all processes share it. */
export async function countUse({ db, clock }: Services, key: string, limit: Limit): Promise<void> {
  const now = clock.now();
  const [counted] = await db.$queryRaw<{ uses: number; endsAt: Date }[]>`
    INSERT INTO "RateWindow" AS w VALUES (${key}, 1, ${after(now, limit.window)})
    ON CONFLICT (key) DO UPDATE SET
      uses = CASE WHEN w."endsAt" > ${now} THEN w.uses + 1 ELSE 1 END,
      "endsAt" = CASE WHEN w."endsAt" > ${now} THEN w."endsAt" ELSE excluded."endsAt" END
    RETURNING uses, "endsAt"`;
  if (!counted || counted.uses <= limit.uses) return;
  const retryAfter = Math.ceil((counted.endsAt.getTime() - now.getTime()) / SECOND);
  const message = `${limit.rule} Try again in ${retryAfter} s.`;
  throw new WaypostError('RATE_LIMITED', message, { retryAfter });
}
