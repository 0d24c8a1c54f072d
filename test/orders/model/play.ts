// One step: the model foretells what a command comes to, and the server must do just that.

import { expect } from 'vitest';
import { expectAgreement, LINE, plain } from './agreement.ts';
import { COMMANDS } from './commands.ts';
import { Refusal } from './rules.ts';
import { diceOf } from './wishes.ts';

const PREVIEW = `isAllowed brokenRules { rule code isOverridden } lineItems { ${LINE} }
  total { amount } tax { amount } balance { amount } cancellationFee { amount }`;

/** `code` is that of the refusal. `broken` is what a preview lists, and undefined if that fails. */
function foretell(step) {
  try {
    return { broken: step.model() ?? [] };
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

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

  #on(world, real) {
    return COMMANDS[this.name](diceOf(this.numbers), world, real);
  }

  check({ world, real }) {
    return Boolean(this.#on(world, real));
  }

  async run(state, real) {
    const next = structuredClone(state.world);
    const step = this.#on(next, real);
    const hadExpired = step.order?.hasExpired;
    const { code, broken } = foretell(step);
    this.told = `${JSON.stringify(step.wish) ?? ''} → ${code ?? 'done'}`;

    const preview = step.preview && (await previewed(real.shop, step.preview, { code, broken }));
    const result = await step.call().catch(refusalIn);
    expect(result?.code, result?.message).toBe(code);
    if (!code) {
      if (next.orders.length > state.world.orders.length) next.orders.at(-1).id = result.id;
      state.world = next;
    }
    const orders = await expectAgreement(state.world, real);
    if (preview && !code)
      expectAsPreviewed(
        orders.find(({ id }) => id === result.id),
        preview,
      );

    real.met.add(code ?? this.name);
    // Only a preview shows the rules behind the first.
    const binding = broken?.filter((it) => !it.isOverridden) ?? [];
    for (const { rule } of preview ? binding : binding.slice(0, 1)) real.met.add(rule);
    if (!code && broken.length > 0) real.met.add('override');
    if (!code && hadExpired && step.order.status !== 'CANCELLED') real.met.add('revival');
  }

  toString() {
    return `\n${this.name} ${this.told ?? ''}`;
  }
}
