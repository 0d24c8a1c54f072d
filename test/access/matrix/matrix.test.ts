// Every operation and route, called by outsiders. To add one, see outcomes.ts.

import { getNamedType, isInputObjectType } from 'graphql';
import { schema } from '../../../src/api/graphql/schema.ts';
import { createRoutes } from '../../../src/api/http/routes.ts';
import { readSettings } from '../../../src/platform/config/settings.ts';
import { expect, testWith } from '../../support/fixtures.ts';
import { everyRow, member } from '../people.ts';
import { attempt, FIELDS, isRoute, operationOf } from './attempt.ts';
import { OUTSIDERS } from './outcomes.ts';
import { callerFor, ROWS } from './rows.ts';
import { buildWorld } from './world.ts';

// With no background work, a row changes only through a call.
const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

test('every operation and route has its expected outcomes', () => {
  const { routes } = createRoutes({ settings: readSettings({}, { needsSecrets: false }) });
  // ALL is middleware, or the answer to a wrong path or method.
  const served = routes.filter((it) => it.method !== 'ALL').map((it) => `${it.method} ${it.path}`);
  const listed = new Set(ROWS.map(({ name }) => operationOf(name)));
  expect([...listed].sort()).toEqual([...new Set([...FIELDS.keys(), ...served])].sort());
});

test('every argument and input field that takes an id is given one', () => {
  const given = new Set();
  function note(owner, fields, value) {
    for (const { name, type } of fields.filter((it) => value[it.name] !== undefined)) {
      given.add(`${owner}.${name}`);
      const inner = getNamedType(type);
      if (!isInputObjectType(inner)) continue;
      for (const item of [value[name]].flat()) note(inner, Object.values(inner.getFields()), item);
    }
  }
  const anyWorld = new Proxy({}, { get: () => 'id' });
  for (const { name, argsIn } of ROWS.filter((it) => !isRoute(it.name))) {
    const field = FIELDS.get(operationOf(name));
    for (const args of argsIn(anyWorld)) note(field.name, field.args, args);
  }
  const inputs = Object.values(schema.getTypeMap()).filter(isInputObjectType);
  const ids = [...FIELDS.values(), ...inputs].flatMap((owner) =>
    (owner.args ?? Object.values(owner.getFields()))
      .filter(({ type }) => getNamedType(type).name === 'ID')
      .map(({ name }) => `${owner.name}.${name}`),
  );
  expect(ids.filter((it) => !given.has(it))).toEqual([]);
});

const textsOf = (world) => Object.entries(world).filter(([, it]) => typeof it === 'string');

/** The world as an outsider may have learnt it: every id, but no token. */
function withoutTokens(world) {
  const guesses = textsOf(world).filter(([key]) => key.endsWith('Token'));
  return { ...world, ...Object.fromEntries(guesses.map(([key]) => [key, world.order])) };
}

/** A rival's call on their own ids, with each one in turn exchanged for the victim's. */
function mixtures(args, rival, victim) {
  const json = JSON.stringify(args);
  const places = textsOf(rival)
    .filter(([key, own]) => own !== victim[key] && key !== 'email')
    .flatMap(([key, own]) => [...json.matchAll(own)].map(({ index }) => ({ key, own, index })));
  return places
    .filter(({ key }) => places.length > 1 && !key.endsWith('Token'))
    .map(({ key, own, index }) => [
      key,
      JSON.parse(json.slice(0, index) + victim[key] + json.slice(index + own.length)),
    ]);
}

/** Leaves out what records that a call was made, refused or not. */
async function storedRows(site) {
  return (await everyRow(site)).filter((it) => !/^(Event|Audit\w*|RateWindow) /.test(it));
}

const without = (rows, others, known = new Set(others)) => rows.filter((it) => !known.has(it));

test('outsiders get what the table says, learn nothing and change nothing', async ({ site }) => {
  const victim = await buildWorld(site);
  const { shop } = victim;
  const worker = await site.addServer({ WAYPOST_ROLE: 'all' });
  await site.settle();
  await worker.stop();
  const victimRows = await storedRows(site);
  const rival = await buildWorld(site);
  // Each outsider stands where a world has its administrator.
  const outsiders = {
    anonymous: { admin: shop.visitor },
    customer: { admin: await member(shop) },
    key: { admin: await shop.key() },
    rival,
  };
  const known = withoutTokens(victim);
  const all = textsOf(victim).filter(([key, it]) => it !== rival[key]);
  const personal = all.filter(([key]) =>
    /^(surname|email|order|code|client|enrollment|.*Token)$/.test(key),
  );
  const faults = [];

  async function check(who, world, row, args, wanted, by = 'admin') {
    const { name } = row;
    const { outcome, text } = await attempt(await callerFor(row, world, by), name, args);
    if (!wanted.includes(outcome))
      faults.push(`${name}, ${who}: ${outcome}, not ${wanted}. ${text.slice(0, 200)}`);
    if (world === victim || /^(keptMails|GET \/mail)/.test(name)) return;
    for (const [key, secret] of world === rival ? all : personal) {
      if (text.includes(secret) && !JSON.stringify(args).includes(secret))
        faults.push(`${name}, ${who}: was told the victim's ${key}`);
    }
  }

  async function callAs(who, isAllowed) {
    for (const row of ROWS.filter(({ expected }) => (expected[who] === 'ok') === isAllowed)) {
      for (const args of row.argsIn(known))
        await check(who, outsiders[who], row, args, [row.expected[who]]);
    }
  }

  const before = await storedRows(site);
  await Promise.all(OUTSIDERS.map((who) => callAs(who, false)));
  for (const row of ROWS.filter(({ expected }) => expected.rival === 'hidden')) {
    const wanted = ['hidden', row.options.mixed ?? []].flat();
    for (const [key, args] of row.argsIn(rival).flatMap((it) => mixtures(it, rival, victim)))
      await check(`rival with the victim's ${key}`, rival, row, args, wanted);
  }
  const refused = await storedRows(site);
  expect.soft(without(refused, before), 'written by refused calls').toEqual([]);
  expect.soft(without(before, refused), 'changed by refused calls').toEqual([]);

  await callAs('rival', true);
  const served = await storedRows(site);
  expect.soft(without(victimRows, served), 'changed by the rival').toEqual([]);
  const linked = without(served, refused).filter((row) => all.some(([, it]) => row.includes(it)));
  expect.soft(linked, "the rival's rows that name the victim's").toEqual([]);
  await Promise.all(['anonymous', 'customer', 'key'].map((who) => callAs(who, true)));

  // The control: the ids were real and the inputs valid, since their owner is served.
  victim.root = site.root;
  for (const row of ROWS) {
    for (const args of row.argsIn(victim))
      await check('owner', victim, row, args, [row.options.gets], row.options.by);
  }
  expect(faults).toEqual([]);
}, 180_000);
