import { expect, failure, race, test } from '../support/fixtures.ts';
import { holderOf, member } from './people.ts';

const refusal = async (call) => (await failure(call)).code;
const orders = (as) => as.call('orders', {}, 'nodes { id }');
const saveRole = (as, verb, name, permissions) =>
  as.call(`${verb}Role`, { input: { name, permissions } }, 'name');

test("a workspace's own role allows what it lists, from the next request on", async ({
  shop,
  site,
}) => {
  const user = await holderOf(shop, ['viewOrders'], 'READER');
  const key = await shop.key({ role: 'READER' });
  const elsewhere = await site.shop();
  await saveRole(elsewhere.admin, 'create', 'READER', ['viewClients']);
  for (const reader of [user, key]) {
    expect(await orders(reader)).toEqual({ nodes: [] });
    expect(await refusal(reader.call('clients', {}, 'nodes { id }'))).toBe('NOT_AUTHORIZED');
  }
  await saveRole(shop.admin, 'update', 'READER', ['viewClients']);
  for (const reader of [user, key]) expect(await refusal(orders(reader))).toBe('NOT_AUTHORIZED');

  expect(await refusal(shop.admin.call('deleteRole', { name: 'READER' }, 'name'))).toBe('IN_USE');
  expect(await refusal(saveRole(shop.admin, 'create', 'admin', []))).toBe('ALREADY_EXISTS');
  expect(await refusal(saveRole(shop.admin, 'update', 'GUIDE', []))).toBe('INVALID_INPUT');
  expect(await refusal(shop.key({ role: 'SERVER_ADMIN' }, shop.staff))).toBe('INVALID_INPUT');
  expect(await refusal(member(shop, ['SERVER_ADMIN']))).toBe('INVALID_INPUT');
});

test('nobody grants, or takes away, more than they hold', async ({ shop }) => {
  const held = ['manageUsers', 'manageApiKeys', 'viewOrders', 'checkIn'];
  const manager = await holderOf(shop, held, 'MANAGER');
  const cashier = await holderOf(shop, ['refund'], 'CASHIER');
  const invited = { email: 'boss@example.com', roles: ['ADMIN'] };
  await shop.admin.call('enrollUser', { input: invited });
  const attempts = [
    manager.call('setRoles', { userId: manager.id, roles: ['ADMIN'] }),
    manager.call('setRoles', { userId: manager.id, roles: ['MANAGER', 'CASHIER'] }),
    manager.call('setRoles', { userId: cashier.id, roles: [] }),
    manager.call('removeUser', { userId: cashier.id }),
    manager.call('enrollUser', { input: { email: 'friend@example.com', roles: ['CASHIER'] } }),
    manager.call('enrollUser', { input: { ...invited, roles: [] } }),
    saveRole(manager, 'create', 'MINE', ['refund']),
    saveRole(manager, 'update', 'MANAGER', [...held, 'refund']),
    saveRole(manager, 'update', 'CASHIER', []),
    manager.call('deleteRole', { name: 'CASHIER' }, 'name'),
    shop.key({ role: 'ADMIN' }, manager),
    manager.call('revokeApiKey', { id: shop.admin.id }),
  ];
  expect(await Promise.all(attempts.map(refusal))).toEqual(attempts.map(() => 'NOT_AUTHORIZED'));
  expect(await manager.call('setRoles', { userId: manager.id, roles: ['GUIDE'] }, 'roles')).toEqual(
    {
      roles: ['GUIDE'],
    },
  );
});

test('the last administrator stays, and an open invitation is none', async ({ shop }) => {
  const only = await member(shop, ['ADMIN']);
  await only.call('enrollUser', { input: { email: 'later@example.com', roles: ['ADMIN'] } });
  const userId = only.id;
  expect(await refusal(only.call('removeUser', { userId }))).toBe('LAST_ADMINISTRATOR');
  expect(await refusal(only.call('setRoles', { userId, roles: [] }))).toBe('LAST_ADMINISTRATOR');
});

test('of administrators who all leave at once, one stays', async ({ shop }) => {
  const admins = await Promise.all(Array.from({ length: 6 }, () => member(shop, ['ADMIN'])));
  const ways = [
    (me) => me.call('removeUser', { userId: me.id }),
    (me) => me.call('setRoles', { userId: me.id, roles: ['AGENT'] }),
    (me) => me.call('erasePersonalData', { email: me.email }, 'orders'),
  ];
  expect(await race(6, (i) => ways[i % 3](admins[i]))).toEqual({ OK: 5, LAST_ADMINISTRATOR: 1 });
  expect(await shop.count('User', "'ADMIN' = ANY(roles)")).toBe(1);
});
