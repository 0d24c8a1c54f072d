import { setTimeout as sleep } from 'node:timers/promises';
import { diceFor } from './dice.ts';
import { MOODS } from './outside.ts';
import { STOPS, until } from './rig.ts';

const CUTS = [
  ({ wire }) => wire.cut(),
  (rig) =>
    rig.sql(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE application_name = 'waypost'`),
  async ({ wire }) => {
    wire.silence();
    await sleep(6000);
    wire.mend();
  },
  async ({ wire }) => {
    wire.strand();
    await sleep(5000);
  },
];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The minute's routines, which renew enrollments, are asked for more often than that. */
export const askForRoutines = (rig) =>
  rig.sql("SELECT graphile_worker.add_job('routines', job_key := 'routines')");

/** Deals the plan's faults in a seeded order. Between them, the outside changes its moods. */
export async function strike(rig, { tempers, heal }, { counts }, plan) {
  const { seed, kills, restarts, cuts } = plan;
  const dice = diceFor(seed, 'faults');
  const strikes = dice.shuffle([
    ...times(kills, () => () => rig.kill(dice.below(2))),
    ...times(restarts, (at) => () => rig.restartPostgres(at % 2 ? STOPS.fast : STOPS.immediate)),
    ...times(cuts, (at) => () => CUTS[at % CUTS.length](rig)),
  ]);
  for (const deal of strikes) {
    await until('a server', () => rig.servers.some(Boolean));
    for (const temper of Object.values(tempers))
      temper.set(dice.chance(35) ? dice.pick(MOODS.slice(1)) : 'WELL');
    await askForRoutines(rig);
    // So that it meets servers at work. A hanging provider can hold every caller up, though.
    const [goal, end] = [counts.answered + 20 + dice.below(60), performance.now() + 4000];
    await until('work', () => counts.answered >= goal || performance.now() > end);
    await deal();
  }
  heal();
}

/** For the short run: what the dead have left behind has been there for a minute. */
export async function skipAhead(rig) {
  await rig.sql(`DELETE FROM "Heartbeat" WHERE "seenAt" < now() - interval '3 seconds';
    UPDATE graphile_worker._private_jobs SET locked_at = locked_at - interval '1 minute'
    WHERE id IN (SELECT id FROM graphile_worker._private_jobs FOR UPDATE SKIP LOCKED)`);
  await rig.sql(`UPDATE "Refund" SET "checkAt" = now() WHERE "checkAt" > now()`);
  await rig.sql(`UPDATE "PaymentAttempt" SET "createdAt" = "createdAt" - interval '1 minute'
    WHERE url IS NULL AND "createdAt" < now() - interval '3 seconds'`);
  await sleep(500);
}

/**
 * Kills both servers while an order's mail, webhook and refund are on their way. Once they are
 * dead it gives `seconds`, which resolves to the time after which each has arrived all the same.
 */
export async function killInFlight(rig, { tempers, heal, arrivals, stripe }, customers, order) {
  await rig.whole();
  const traps = { mail: `${order.key}@`, webhook: order.id, payments: order.intent };
  for (const [name, trap] of Object.entries(traps)) tempers[name].trap = trap;
  const calledOff = customers.callOff(order);
  await until('the traps', () => Object.values(tempers).every(({ trapped }) => trapped > 0));
  await Promise.all([rig.kill(0), rig.kill(1)]);
  const [killedAt, earlier] = [performance.now(), arrivals.length];
  heal();

  const hasArrived = (words) => () =>
    arrivals.slice(earlier).some(({ content }) => content.includes(words));
  const signs = {
    mail: hasArrived(traps.mail),
    webhook: hasArrived(traps.webhook),
    refund: () => stripe.refunds.some((it) => it.payment_intent === order.intent),
  };
  const seconds = Object.entries(signs).map(async ([name, sign]) => {
    await until(`the ${name} of a dead server`, sign);
    return [name, Math.round((performance.now() - killedAt) / 100) / 10];
  });
  return { seconds: calledOff.then(() => Promise.all(seconds)).then(Object.fromEntries) };
}

/** Waits until nothing is left to do. Only the pauses between retries are cut short. */
export function drain(rig) {
  return until('the work to end', async () => {
    const [{ left }] = await rig.sql(`SELECT
      (SELECT count(*) FROM "Event" WHERE "processedAt" IS NULL)
      + (SELECT count(*) FROM "Delivery" WHERE status = 'QUEUED')
      + (SELECT count(*) FROM "Refund" WHERE status = 'PENDING')
      + (SELECT count(*) FROM "Enrollment" WHERE "reviewAt" < now() + interval '1 minute')
      AS left`);
    if (Number(left) === 0) return true;
    await rig.sql(`UPDATE "Refund" SET "checkAt" = now() WHERE "checkAt" > now();
      SELECT graphile_worker.reschedule_jobs(ARRAY(
        SELECT id FROM graphile_worker.jobs WHERE run_at > now()), run_at := now())`);
    await askForRoutines(rig);
    await sleep(400);
  });
}
