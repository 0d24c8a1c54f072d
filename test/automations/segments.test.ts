import { expect, failure, test } from '../support/fixtures.ts';
import { address, all, MAIL, ordersOf, rule } from './steps.ts';

const fields = 'id client { id segments { name } }';

test('an action for a segment fires for its members, by hand or by rule', async ({ shop }) => {
  const trip = await shop.trip();
  const [vip, regular] = [{ email: address() }, { email: address() }];
  const book = async (client) => {
    const order = await shop.book(trip, {}, { client, as: shop.admin, fields });
    await shop.site.settle();
    return order;
  };
  const clientIds = [(await book(vip)).client.id];
  const byHand = await shop.create('Segment', { name: 'VIP', addClientIds: clientIds });
  const filter = all(rule('client.orderCount', 'Gte', 2), rule('client.totalSpent', 'Gt', 150));
  const byRule = await shop.create('Segment', { name: 'Returning', filter });
  const [forVips, forEither] = [
    await shop.action({ email: MAIL, segmentIds: [byHand.id] }),
    await shop.action({ email: MAIL, segmentIds: [byHand.id, byRule.id] }),
  ];

  const [ofVip, first, second] = [await book(vip), await book(regular), await book(regular)];
  expect(ofVip.client.segments).toEqual([{ name: 'VIP' }, { name: 'Returning' }]);
  expect(first.client.segments).toEqual([]);
  expect(await ordersOf(shop, forEither)).toEqual([ofVip.id, second.id]);
  const listed = await shop.admin.call('segments', {}, 'clients { totalCount }');
  expect(listed.map(({ clients }) => clients.totalCount)).toEqual([1, 2]);

  await shop.admin.call('updateSegment', { id: byHand.id, input: { removeClientIds: clientIds } });
  await book(vip);
  expect(await ordersOf(shop, forVips)).toEqual([ofVip.id]);
});

test('a segment is not deleted while targeted, nor shared with another workspace', async ({
  shop,
  site,
}) => {
  const { id } = await shop.create('Segment', { name: 'VIP' });
  const action = await shop.action({ email: MAIL, segmentIds: [id] });
  expect((await failure(shop.admin.call('deleteSegment', { id }))).code).toBe('IN_USE');

  const other = await site.shop();
  const { client } = await shop.book(await shop.trip(), {}, { as: shop.admin, fields });
  expect((await failure(other.action({ email: MAIL, segmentIds: [id] }))).code).toBe('NOT_FOUND');
  const foreign = other.create('Segment', { name: 'VIP', addClientIds: [client.id] });
  expect((await failure(foreign)).field).toBe('addClientIds[0]');

  await shop.admin.call('deleteAction', { id: action.id });
  await shop.admin.call('deleteSegment', { id });
  expect(await shop.admin.call('segments')).toEqual([]);
});

test('the coverage matrix shows the actions and the gaps', async ({ shop }) => {
  const vip = await shop.create('Segment', { name: 'VIP', color: '#aa0000' });
  const triggers = [{ event: 'CLIENT_CREATED' }, { daily: true }];
  await shop.action({ name: 'Welcome', email: MAIL, triggers, segmentIds: [vip.id] });
  await shop.action({ name: 'Off', email: MAIL, triggers, active: false });
  const matrix = await shop.admin.call(
    'actionCoverage',
    {},
    'event cells { isCovered segment { color } actions { name active triggers { kind } } }',
  );

  const only = [{ kind: 'EVENT' }];
  const off = { name: 'Off', active: false, triggers: only };
  expect(matrix.find(({ event }) => event === 'CLIENT_CREATED').cells).toEqual([
    { segment: null, isCovered: false, actions: [off] },
    {
      segment: { color: '#aa0000' },
      isCovered: true,
      actions: [{ name: 'Welcome', active: true, triggers: only }, off],
    },
  ]);
  const fields = 'event cells { matches { action { name } triggers { kind } } }';
  const { cells } = (await shop.admin.call('actionCoverage', {}, fields)).find(
    ({ event }) => event === 'CLIENT_CREATED',
  );
  expect(cells[0].matches).toEqual([{ action: { name: 'Off' }, triggers: only }]);
  expect(matrix.map(({ event }) => event)).toEqual(
    expect.arrayContaining(['ORDER_CANCELLED', 'NOTIFICATION_OPENED', 'SCHEDULE', 'DEPARTURE']),
  );
});
