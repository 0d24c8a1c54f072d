// Asks the model what a command would come to.

import { COMMANDS } from './commands.ts';
import { isOpen } from './prices.ts';
import { Refusal } from './rules.ts';
import { diceOf } from './wishes.ts';

/** `code` is that of the refusal. `broken` is what a preview lists, and undefined if that fails. */
function outcomeOf(step) {
  try {
    return { broken: step.model() ?? [] };
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** `next` is the world afterwards, unless it is refused. `shows` is what it puts to the test. */
function foretell(name, numbers, world, real) {
  const next = structuredClone(world);
  const step = COMMANDS[name](diceOf(numbers), next, real);
  const hadExpired = step.order?.hasExpired;
  const { code, broken } = outcomeOf(step);
  const binding = broken?.filter((it) => !it.isOverridden).map(({ rule }) => rule) ?? [];
  // Without a preview, only the first rule shows, and the database would stand in for ROOM.
  const rules = step.preview ? binding : binding.slice(0, 1).filter((it) => it !== 'ROOM');
  const shows = [code ?? name, ...rules];
  if (!code && broken.length > 0) shows.push('override');
  if (!code && hadExpired && isOpen(step.order)) shows.push('revival');
  return { step, next, code, broken, shows };
}

/**
 * Some refusals are too rare to leave to luck. So the numbers are read from each place in turn, for
 * a wish that shows something new. With none, they are read from the start.
 */
export function choose({ name, numbers }, world, real) {
  for (const at of numbers.keys()) {
    const told = foretell(name, [...numbers.slice(at), ...numbers.slice(0, at)], world, real);
    if (told.shows.some((it) => !real.met.has(it))) return told;
  }
  return foretell(name, numbers, world, real);
}
