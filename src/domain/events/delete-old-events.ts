import { after, DAY } from '../../platform/clock.ts';
import type { Services } from '../context/context.ts';

const KEPT_FOR = 2 * DAY;
const BATCH = 5000;

/** Timelines, deliveries and the audit log have their own copies. One that still waits stays. */
export async function deleteOldEvents({ db, clock }: Services): Promise<void> {
  const limit = after(clock.now(), -KEPT_FOR);
  let deleted: number;
  do {
    deleted = await db.$executeRaw`
      DELETE FROM "Event" WHERE id = ANY(ARRAY(
        SELECT id FROM "Event" WHERE "processedAt" < ${limit}
        LIMIT ${BATCH} FOR UPDATE SKIP LOCKED))`;
  } while (deleted === BATCH);
}
