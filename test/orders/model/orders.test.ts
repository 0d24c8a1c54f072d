import fc from 'fast-check';
import { onTestFinished } from 'vitest';
import { readSettings } from '../../../src/platform/config/settings.ts';
import { openServices } from '../../../src/server/open-services.ts';
import { Teardown } from '../../../src/server/teardown.ts';
import { expect, test } from '../../support/fixtures.ts';
import { COMMANDS } from './commands.ts';
import { Accountant } from './journal.ts';
import { openShop } from './open-shop.ts';
import { Step } from './play.ts';
import { RULE_NAMES } from './rules.ts';

const SEED = Number(process.env.MODEL_SEED ?? 59);
const RUNS = Number(process.env.MODEL_RUNS ?? 3);

const REFUSALS = [
  'ALREADY_EXISTS',
  'BELOW_MINIMUM_PRICE',
  'BOOKING_CLOSED',
  'DEPOSIT_NOT_ALLOWED',
  'GIFT_CERTIFICATE_INVALID',
  'INVALID_INPUT',
  'INVALID_STATUS',
  'NOT_ALLOWED_BY_POLICY',
  'PASS_INVALID',
  'PROMO_CODE_INVALID',
  'PROMO_CODE_USED_UP',
  'SEAT_TAKEN',
  'SOLD_OUT',
];

/** How often each comes, where that is not twice. */
const WEIGHTS = {
  sale: 11,
  rivalSale: 4,
  closedSale: 3,
  partnerSale: 3,
  partnerMove: 5,
  payLate: 5,
  moveToTrip: 4,
  mix: 3,
  removeLine: 3,
  removeTraveller: 3,
  payByGift: 3,
  refundLoweringPrice: 3,
  reverse: 4,
  callOff: 1,
  moveDeparture: 1,
};

const numbers = fc.array(fc.nat(839), { minLength: 32, maxLength: 32 });

const steps = Object.keys(COMMANDS).flatMap((name) =>
  Array(WEIGHTS[name] ?? 2).fill(numbers.map((it) => new Step(name, it))),
);

test(
  'orders, places, papers, the report and the journal follow the model through any sales and changes',
  async ({ site }) => {
    const teardown = new Teardown();
    onTestFinished(() => teardown.run());
    const { clock, env } = site;
    const { services } = await openServices(readSettings(env), teardown, { clock });
    const met = new Set();

    async function play(commands) {
      const { world, ...rest } = await openShop(site);
      const real = { ...rest, services, met, accountant: new Accountant(services, rest.shop) };
      await fc.asyncModelRun(() => ({ model: { world, real }, real }), commands);
    }
    const sequences = fc.commands(steps, { maxCommands: 100, size: 'max' });
    await fc.assert(fc.asyncProperty(sequences, play), {
      seed: SEED,
      numRuns: RUNS,
      unbiased: true,
      endOnFailure: true,
    });

    const all = [...Object.keys(COMMANDS), ...REFUSALS, ...RULE_NAMES, 'override', 'revival'];
    expect(
      all.filter((it) => !met.has(it)),
      'never met',
    ).toEqual([]);
  },
  RUNS * 60_000,
);
