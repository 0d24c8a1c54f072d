// One step: the model foretells what a command comes to, and the server must do just that.

import { expect } from 'vitest';
import { expectAgreement, LINE, plain } from './agreement.ts';
import { COMMANDS } from './commands.ts';
import { choose } from './foretell.ts';
import { diceOf } from './wishes.ts';

const PREVIEW = `isAllowed brokenRules { rule code isOverridden } lineItems { ${LINE} }
  total { amount } tax { amount } balance { amount } cancellationFee { amount }`;

function refusalIn(error) {
  if (!error.code) throw error;
  return { code: error.code, message: error.message };
}

async function previewed({ admin }, [name, args], { code, broken }) {
  const preview = await admin.call(name, args, PREVIEW).then(plain, refusalIn);
  expect(preview).toMatchObject(broken ? { isAllowed: !code, brokenRules: broken } : { code });
  return preview;
}

function expectAsPreviewed(order, { lineItems, total, tax, balance, cancellationFee }) {
  expect(order).toMatchObject({ bookings: lineItems, total, tax, balance, cancellationFee });
}

/** A command for fast-check. It adds to `real.met` what happened. */
export class Step {
  constructor(name, numbers) {
    Object.assign(this, { name, numbers });
  }

  check({ world, real }) {
    return Boolean(COMMANDS[this.name](diceOf(this.numbers), world, real));
  }

  async run(state, real) {
    const { step, next, code, broken, shows } = choose(this, state.world, real);
    this.told = `${JSON.stringify(step.wish) ?? ''} → ${code ?? 'done'}`;

    const preview = step.preview && (await previewed(real.shop, step.preview, { code, broken }));
    const result = await step.call().catch(refusalIn);
    expect(result?.code, result?.message).toBe(code);
    if (!code) {
      if (next.orders.length > state.world.orders.length) next.orders.at(-1).id = result.id;
      state.world = next;
    }
    const orders = await expectAgreement(state.world, real);
    const order = orders.find(({ id }) => id === result?.id);
    if (preview && !code) expectAsPreviewed(order, preview);
    for (const it of shows) real.met.add(it);
  }

  toString() {
    return `\n${this.name} ${this.told ?? ''}`;
  }
}
