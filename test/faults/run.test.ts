import { expect, onTestFinished, test } from 'vitest';
import { Customers } from './customers.ts';
import { startOutside } from './outside.ts';
import { Rig } from './rig.ts';
import { openShop } from './shop.ts';
import { drain, killInFlight, skipAhead, strike } from './strikes.ts';
import { breachesIn, evidenceOf, SPOILERS } from './verdict.ts';

const { FAULT_PLAN } = process.env;
const plan = FAULT_PLAN ? JSON.parse(FAULT_PLAN) : { seed: 1, kills: 2, restarts: 1, cuts: 1 };
const timeout = 300_000 + 10_000 * (plan.kills + plan.restarts + plan.cuts);

const CUSTOMERS = FAULT_PLAN ? 24 : 8;
const PICK_UP_SECONDS = 30;

test('nothing is lost, doubled or oversold, whatever dies', { timeout }, async () => {
  const outside = await startOutside();
  onTestFinished(outside.stop);
  const rig = await Rig.start(outside.env);
  const customers = new Customers(rig, await openShop(rig, outside), outside.stripe, plan.seed);
  try {
    const marked = await customers.charter('marked');
    await drain(rig);
    const journeys = customers.open(CUSTOMERS);
    await strike(rig, outside, customers, plan);
    customers.close();
    const { seconds } = await killInFlight(rig, outside, customers, marked);
    const ended = Promise.all([seconds, journeys]);
    if (!FAULT_PLAN) while (!(await Promise.race([ended, skipAhead(rig)])));
    const [pickUpSeconds] = await ended;
    await drain(rig);

    const evidence = await evidenceOf(rig, customers, outside);
    const [doctor, audit] = await Promise.all([
      rig.command('doctor'),
      rig.command('audit', 'verify'),
    ]);
    if (FAULT_PLAN) {
      const stored = Object.entries(evidence.stored).map(([name, rows]) => [name, rows.length]);
      const repeats = outside.arrivals.length - evidence.stored.deliveries.length;
      const figures = { ...customers.counts, ...Object.fromEntries(stored), repeats };
      console.log({ ...plan, ...figures, auditEntries: audit.entries, pickUpSeconds });
    }
    expect.soft(rig.crashes).toEqual([]);
    expect.soft(customers.surprises).toEqual([]);
    expect.soft(breachesIn(evidence)).toEqual({});
    expect.soft(doctor.findings).toEqual([]);
    expect.soft(audit).toMatchObject({ valid: true });
    // No test measures speed, so only the full run is held to the time.
    if (FAULT_PLAN) expect(Math.max(...Object.values(pickUpSeconds))).toBeLessThan(PICK_UP_SECONDS);

    for (const [breach, spoil] of SPOILERS) {
      const spoilt = structuredClone(evidence);
      spoil(spoilt);
      expect(breachesIn(spoilt)).toHaveProperty(breach);
    }
  } finally {
    customers.close();
    rig.close();
  }
});
