// The access matrix has a valid call for every operation and route, so none needs listing here.
import { FIELDS, isRoute, operationOf } from '../access/matrix/attempt.ts';
import { callerFor, ROWS } from '../access/matrix/rows.ts';
import { buildWorld } from '../access/matrix/world.ts';
import { expect } from '../support/fixtures.ts';
import { test } from './fixtures.ts';
import { NESTED_FIELDS, nestedTarget, operationTarget } from './operations.ts';
import { headersTarget, routeTarget } from './routes.ts';
import { TIME_LIMIT } from './spoiler.ts';

const kindOf = ({ name }) =>
  isRoute(name) ? name.split(' ')[0] : FIELDS.get(operationOf(name)).kind;

function targetOf(name, caller, args) {
  return (isRoute(name) ? routeTarget : operationTarget)(name, caller, args);
}

async function targetNamed(name, world) {
  const row = ROWS.find((it) => it.name === name);
  return targetOf(name, await callerFor(row, world), row.argsIn(world)[0]);
}

const AFTERWARDS = ['GET /v1/trips/:slug', 'POST /v1/orders', 'GET /orders/:token'];

const WITH_HEADERS = [
  ...['createOrder', 'trip', 'POST /v1/orders', 'POST /octo/bookings', 'GET /orders/:token'],
  ...['POST /messages/reports', 'GET /mail'],
];

test('control: an internal error is noticed, at once or afterwards', async ({ site, spoiler }) => {
  const world = await buildWorld(site);
  await spoiler.keep();
  async function faultsWith(table, check, name, field) {
    const afterwards = [await targetNamed('POST /v1/orders', world)];
    const target = { ...(await targetNamed(name, world)), afterwards };
    const cases = spoiler.casesOf(target, world).filter(([{ path }]) => path.at(-1) === field);
    await site.sql(`ALTER TABLE "${table}" ADD CONSTRAINT control CHECK (${check}) NOT VALID`);
    await spoiler.spoil(target, world, cases);
    await site.sql(`ALTER TABLE "${table}" DROP CONSTRAINT control`);
    return spoiler.faults.splice(0);
  }
  expect(await faultsWith('Brand', "name <> '-1'", 'createBrand', 'name')).toEqual([
    expect.stringMatching(/^createBrand input.name = "-1": .*Something went wrong/),
  ]);
  expect(await faultsWith('Order', `"tripName" !~ '^ß'`, 'updateTrip', 'name')).toEqual([
    expect.stringMatching(/^updateTrip input.name = "ß+": accepted, and then POST .* failed$/),
  ]);
});

test('no operation or route fails on odd input', { timeout: TIME_LIMIT }, async ({
  site,
  spoiler,
}) => {
  const world = Object.assign(await buildWorld(site), { root: site.root });
  await spoiler.keep();

  const queries = [];
  for (const row of ROWS.filter((it) => kindOf(it) === 'query'))
    queries.push([row.name, await callerFor(row, world), row.argsIn(world)[0]]);
  for (const field of NESTED_FIELDS)
    await spoiler.spoil(await nestedTarget(field, queries, world), world);
  for (const name of WITH_HEADERS)
    await spoiler.spoil(headersTarget(await targetNamed(name, world)), world);

  const afterwards = await Promise.all(AFTERWARDS.map((name) => targetNamed(name, world)));
  for (const row of ROWS) {
    const caller = await callerFor(row, world);
    const writes = !['query', 'subscription', 'GET'].includes(kindOf(row));
    await spoiler.keep();
    for (const args of row.argsIn(world)) {
      const target = targetOf(row.name, caller, args);
      await spoiler.spoil(writes ? { ...target, afterwards } : target, world);
      // The call that was spoilt is valid, and later rows build on what it does.
      const { isServed, text } = await target.send(target.valid);
      expect.soft(isServed, `${row.name}: ${text.slice(0, 200)}`).toBe(row.options.gets === 'ok');
    }
  }
  expect(spoiler.faults).toEqual([]);
});
