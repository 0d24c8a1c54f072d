// Takes a valid call, and spoils one place of it at a time. A target is such a call:
//
//   name, shape, valid   What it is called, what it takes, and an input that it accepts.
//   send(input)          Resolves to `{ isServed, status, text }`.
//   afterwards           Valid calls that use what an accepted odd one may have stored.
//
// ODD_INPUT=all tries every value in every place. Any other value is a pattern for the targets
// that get all of them. Unset, each target gets a seeded sample.
import fc from 'fast-check';
import { processBatch } from '../../src/messaging/outbox/poller.ts';
import { checkpointOf } from './checkpoint.ts';
import { oddValuesFor } from './odd-values.ts';
import { plausible } from './plausible.ts';
import { shapeOfValue } from './shapes.ts';

const { ODD_INPUT } = process.env;
const SAMPLE = { seed: 10, least: 1, share: 0.005 };

/** A place that accepts more odd texts than this takes any, and text.test.ts follows those. */
const TEXTS_FOLLOWED = 2;

export const TIME_LIMIT = ODD_INPUT ? 3_600_000 : 240_000;

const valueAt = (input, path) => path.reduce((it, key) => it?.[key], input);

function withValue(input, [key, ...rest], value) {
  if (key === undefined) return value;
  const inner = withValue(input[key], rest, value);
  return Array.isArray(input)
    ? Object.assign([...input], { [key]: inner })
    : { ...input, [key]: inner };
}

/**
 * Every place that the shape has, also those that the valid call leaves out. A type that occurs
 * several times in one call is entered once, where it is nearest the top.
 */
function placesIn({ shape, valid }, world) {
  const places = [{ path: [], shape, value: valid }];
  const entered = new Set();
  for (const parent of places) {
    const outer = parent.shape.kind === 'JSON' ? shapeOfValue(parent.value) : parent.shape;
    if (outer.title && entered.has(outer.title)) continue;
    entered.add(outer.title);
    const inside = outer.kind === 'List' ? [[0, outer.item]] : Object.entries(outer.fields ?? {});
    for (const [key, shape] of inside) {
      const [path, given] = [[...parent.path, key], parent.value[key]];
      const isLeftOut = given === undefined || given?.length === 0;
      const name = path.findLast((it) => typeof it === 'string');
      const value = isLeftOut ? plausible(name, shape, world) : given;
      places.push({ path, parent, isLeftOut, shape, value });
    }
  }
  return places.slice(1);
}

function chosen({ name }, cases) {
  if (ODD_INPUT) return ODD_INPUT === 'all' || new RegExp(ODD_INPUT).test(name) ? cases : [];
  const size = Math.min(cases.length, SAMPLE.least + Math.floor(cases.length * SAMPLE.share));
  const some = fc.shuffledSubarray(cases, { minLength: size, maxLength: size });
  const seed = [...name].reduce((sum, it) => (sum * 31 + it.charCodeAt(0)) | 0, SAMPLE.seed);
  return fc.sample(fc.noBias(some), { seed, numRuns: 1 })[0];
}

const isBroken = ({ status, text }) =>
  status >= 500 || /"code":"(INTERNAL_\w*ERROR|UNAVAILABLE)"/.test(text);

export class Spoiler {
  /** What went wrong, each as "target place = value: symptom". */
  faults = [];
  counts = { served: 0, refused: 0 };

  constructor(site, services, checkpoint) {
    Object.assign(this, { site, services, checkpoint });
  }

  static async open(site, services) {
    return new Spoiler(site, services, await checkpointOf(site));
  }

  /** Makes the deliveries of all events, and returns why any was set aside. Nothing is sent. */
  async #processEvents() {
    while ((await processBatch(this.services, 100)) === 100);
    const [event] = await this.site.sql('SELECT name, error FROM "Event" WHERE error IS NOT NULL');
    return event && `${event.name} was set aside: ${event.error}`;
  }

  /** What has been done so far stays. */
  async keep() {
    const symptom = await this.#processEvents();
    if (symptom) throw new Error(symptom);
    await this.checkpoint.keep();
  }

  async #symptomOf(target, place, value) {
    const answer = await target.send(withValue(place.call, place.path, value));
    this.counts[answer.isServed ? 'served' : 'refused']++;
    if (isBroken(answer)) return `${answer.status} ${answer.text.slice(0, 200)}`;
    if (!answer.isServed || !target.afterwards) return undefined;
    place.accepted = (place.accepted ?? 0) + 1;
    if (place.shape.kind === 'String' && place.accepted > TEXTS_FOLLOWED) return undefined;
    for (const later of target.afterwards) {
      if (isBroken(await later.send(later.valid))) return `accepted, and then ${later.name} failed`;
    }
    return this.#processEvents();
  }

  /** A call that has this place. Where two fields exclude each other, the other one makes way. */
  async #callWith(target, place) {
    const { parent, path, value, isLeftOut } = place;
    if (!parent) return target.valid;
    parent.call ??= await this.#callWith(target, parent);
    const whole = withValue(parent.call, path, value);
    if (!isLeftOut) return whole;
    const others = Object.keys(valueAt(whole, parent.path)).filter(
      (key) => key !== path.at(-1) && parent.shape.fields?.[key]?.isRequired === false,
    );
    if (others.length === 0) return whole;
    const thinner = others.map((key) => withValue(whole, [...parent.path, key], undefined));
    for (const call of [whole, ...thinner]) {
      const { isServed } = await target.send(call);
      await this.checkpoint.goBack();
      if (isServed) return call;
    }
    return whole;
  }

  casesOf(target, world) {
    return placesIn(target, world).flatMap((place) =>
      oddValuesFor(place.shape, place.value, world).map((it) => [place, it]),
    );
  }

  async spoil(target, world, cases = chosen(target, this.casesOf(target, world))) {
    for (const [place, value] of cases) {
      place.call ??= await this.#callWith(target, place);
      const symptom = await this.#symptomOf(target, place, value);
      await this.checkpoint.goBack();
      if (!symptom) continue;
      const shown = JSON.stringify(value)?.slice(0, 60);
      this.faults.push(`${target.name} ${place.path.join('.')} = ${shown}: ${symptom}`);
    }
  }
}
