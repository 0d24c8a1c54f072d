import { Octo } from '../octo/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';

const refusal = async (call) => (await failure(call)).code;

async function confirmWith(key, trip) {
  const octo = new Octo(key);
  const hold = await octo.hold(trip);
  const outcome = await octo.confirm(hold).catch((error) => error);
  return [outcome.status, (await octo.read(hold)).status];
}

const named = async (shop, name) =>
  (await shop.admin.call('roles', {}, 'name builtIn permissions')).filter((it) => it.name === name);

test("a site's key does what API_KEY does, but cannot confirm on account", async ({ shop }) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const [[website], [ordinary]] = [await named(shop, 'WEBSITE'), await named(shop, 'API_KEY')];
  expect(website).toEqual({ ...ordinary, name: 'WEBSITE' });
  for (const environment of ['LIVE', 'SANDBOX']) {
    const key = await shop.key({ role: 'WEBSITE', environment });
    const order = await shop.book(trip, {}, { as: key });
    await shop.payAt(order.paymentLink);
    expect(await key.call('order', { id: order.id }, 'status')).toEqual({ status: 'CONFIRMED' });
    expect(await confirmWith(key, trip)).toEqual([403, 'ON_HOLD']);
  }
  await shop.create('Role', { name: 'SHOP', permissions: ordinary.permissions }, 'name');
  for (const role of ['API_KEY', 'SHOP'])
    expect(await confirmWith(await shop.key({ role }), trip)).toEqual(['CONFIRMED', 'CONFIRMED']);
});

test("a workspace's own role named WEBSITE keeps its meaning", async ({ shop, site }) => {
  const permissions = ['createOrder', 'viewOwnOrders', 'viewClients'];
  await site.sql(`INSERT INTO "Role" VALUES (gen_random_uuid(), $1, 'WEBSITE', $2)`, [
    shop.id,
    permissions,
  ]);
  const [key, trip] = [await shop.key({ role: 'WEBSITE' }), await shop.trip()];
  expect(await named(shop, 'WEBSITE')).toEqual([{ name: 'WEBSITE', builtIn: false, permissions }]);
  await key.call('clients', {}, 'totalCount');
  expect(await refusal(key.call('trip', { slug: trip.slug }))).toBe('NOT_AUTHORIZED');
  expect(await confirmWith(key, trip)).toEqual(['CONFIRMED', 'CONFIRMED']);
  expect(await refusal(shop.key({ role: 'WEBSITE', environment: 'SANDBOX' }))).toBe(
    'INVALID_INPUT',
  );

  await shop.admin.call('updateRole', { input: { name: 'WEBSITE', permissions: [] } }, 'name');
  expect(await refusal(key.call('clients', {}, 'totalCount'))).toBe('NOT_AUTHORIZED');
  expect(await refusal(key.call('trip', { slug: trip.slug }))).toBe('NOT_AUTHORIZED');
  const remove = () => shop.admin.call('deleteRole', { name: 'WEBSITE' }, 'name');
  expect(await refusal(remove())).toBe('IN_USE');
  await shop.admin.call('revokeApiKey', { id: key.id });
  await remove();
  expect(await named(shop, 'WEBSITE')).toMatchObject([{ builtIn: true }]);
});

test('such a role can still be made, while nobody has the built-in one', async ({ shop }) => {
  const create = () => shop.create('Role', { name: 'WEBSITE', permissions: ['browse'] }, 'builtIn');
  const { id } = await shop.key({ role: 'WEBSITE' });
  expect(await refusal(create())).toBe('ALREADY_EXISTS');
  await shop.admin.call('revokeApiKey', { id });
  expect(await create()).toEqual({ builtIn: false });
});

test('doctor warns of a live API_KEY where payment is online, and still exits with 0', async ({
  shop,
  site,
}) => {
  const { id } = await shop.key();
  await shop.key({ role: 'WEBSITE' });
  await shop.key({ environment: 'SANDBOX' });
  await shop.admin.call('revokeApiKey', { id: (await shop.key()).id });
  await shop.useSandbox();
  const offline = await site.shop();
  await offline.key();
  await site.settle();

  const doctor = (...flags) => waypost(['doctor', '--only', 'data', ...flags], site.env).ended;
  const { status, stdout } = await doctor('--json');
  const { healthy, findings, warnings } = JSON.parse(stdout);
  expect([status, healthy, findings]).toEqual([0, true, []]);
  const rows = warnings[0].rows.filter((it) => [shop.slug, offline.slug].includes(it.workspace));
  expect(rows).toEqual([{ workspace: shop.slug, apiKeyId: id, name: 'Site' }]);
  expect((await doctor()).stdout).toContain('Warning, keys-on-account');
});
