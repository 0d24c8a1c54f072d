import { storedCopy, verifyChain } from '../../domain/audit/verify.ts';
import { type Checks, type Finding, findingOf, runChecks } from '../../domain/consistency/check.ts';
import { MONEY_CHECKS } from '../../domain/consistency/money-checks.ts';
import { PLACE_CHECKS } from '../../domain/consistency/place-checks.ts';
import type { Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { after, DAY, MINUTE } from '../../platform/clock.ts';
import { Prisma } from '../../platform/database/client.ts';
import { LIVE_SEND_JOBS } from '../deliveries/queue-deliveries.ts';

const { sql } = Prisma;

const START_A_WORKER = 'See that a process of the role worker or all runs, and read its log.';

const PIPELINE_CHECKS: Checks = {
  'events-set-aside': {
    problem: 'An event could not be processed, so its messages have not gone.',
    advice: 'Mend the cause. It is tried again within an hour, or at once with retryEvent.',
    faults: () => sql`
      SELECT id::text AS "eventId", "workspaceId", name, failures, error FROM "Event"
      WHERE "processedAt" IS NULL AND failures > 0 ORDER BY id`,
  },
  'events-waiting': {
    problem: 'An event has waited for more than five minutes.',
    advice: START_A_WORKER,
    faults: (now) => sql`
      SELECT id::text AS "eventId", name, "createdAt" FROM "Event"
      WHERE "processedAt" IS NULL AND failures = 0 AND "createdAt" < ${after(now, -5 * MINUTE)}
      ORDER BY id`,
  },
  'jobs-waiting': {
    problem: 'A job has been due for more than fifteen minutes.',
    advice: `${START_A_WORKER} If one does, a receiver is too slow.`,
    faults: () => sql`
      SELECT id::text AS "jobId", task_identifier AS task, run_at AS "dueAt"
      FROM graphile_worker.jobs
      WHERE run_at < now() - interval '15 minutes' AND locked_at IS NULL
        AND attempts < max_attempts ORDER BY run_at`,
  },
  'deliveries-without-job': {
    problem: 'A delivery is queued, and no job will send it.',
    advice: 'Queue it anew with retryDelivery, or many with replayDeliveries.',
    faults: () => sql`
      SELECT id AS "deliveryId", "workspaceId", channel, event FROM "Delivery" d
      WHERE status = 'QUEUED' AND NOT EXISTS (
        SELECT FROM (${LIVE_SEND_JOBS}) job WHERE (job.id, job.attempts) = (d.id, d.attempts))`,
  },
};

export const DATA_CHECKS: Checks = { ...PLACE_CHECKS, ...MONEY_CHECKS, ...PIPELINE_CHECKS };

async function checkAuditChain(tx: Services): Promise<Finding[]> {
  const { valid, seq, error } = await verifyChain(storedCopy(tx));
  const about = {
    check: 'audit-chain',
    problem: 'The audit log has been tampered with, or damaged.',
    advice: 'Run `waypost audit verify`, which compares it with the files, and keep both.',
  };
  return findingOf(about, valid ? [] : [{ seq, error }]);
}

/** As the caller's transaction sees the database. */
export async function findFaults(tx: Services): Promise<Finding[]> {
  // These read whole tables, which our sessions are otherwise told to avoid.
  await tx.db.$executeRaw`SET LOCAL enable_seqscan = on`;
  return [...(await runChecks(tx, DATA_CHECKS)), ...(await checkAuditChain(tx))];
}

/** In one snapshot, and with no lock that a sale would wait for. */
export function checkData(services: Services): Promise<Finding[]> {
  async function inSnapshot(tx: Services): Promise<Finding[]> {
    await tx.db.$executeRaw`SET TRANSACTION READ ONLY`;
    return findFaults(tx);
  }
  return transaction(services, inSnapshot, { timeout: DAY, isolationLevel: 'RepeatableRead' });
}
