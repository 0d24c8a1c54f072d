import { Rest } from '../rest/client.ts';
import { expect, test } from '../support/fixtures.ts';

test('a cached list follows the clock', async ({ site, shop }) => {
  const on = (...days) => ({ departures: days.map((day) => ({ startsAt: `${day}T09:00` })) });
  await shop.trip({ name: 'Once', ...on('2027-03-01') });
  await shop.trip({ name: 'Twice', ...on('2027-02-01', '2027-04-01') });
  async function listedAt(instant) {
    site.setTime(instant);
    const fields = 'nodes { name nextDeparture { localStartsAt } }';
    const { nodes } = await shop.visitor.call('trips', {}, fields);
    return nodes.map(({ name, nextDeparture }) => `${name} ${nextDeparture.localStartsAt}`);
  }
  const [once, first, second] = ['Once 2027-03-01', 'Twice 2027-02-01', 'Twice 2027-04-01'].map(
    (it) => `${it}T09:00`,
  );
  expect(await listedAt('2027-02-01T08:00Z')).toEqual([once, first]);
  expect(await listedAt('2027-02-01T09:00Z')).toEqual([once, second]);
  expect(await listedAt('2027-03-01T09:00Z')).toEqual([second]);
  expect(await listedAt('2027-04-01T09:00Z')).toEqual([]);
  expect(await listedAt('2027-01-20T09:00Z')).toEqual([once, first]);
});

test('a numbered page shifts when a trip before it leaves the list', async ({ site, shop }) => {
  site.setTime('2027-01-15T09:00Z');
  await shop.trip({ name: 'First', departures: [{ startsAt: '2027-02-01T09:00' }] });
  for (const name of ['Second', 'Third'])
    await shop.trip({ name, departures: [{ startsAt: '2027-04-01T09:00' }] });
  const rest = new Rest(await shop.key());
  const onPage = async (page) => (await rest.get(`/trips?pageSize=1&page=${page}`)).items[0].name;
  expect([await onPage(1), await onPage(2)]).toEqual(['First', 'Second']);
  site.setTime('2027-02-01T09:00Z');
  expect([await onPage(1), await onPage(2)]).toEqual(['Second', 'Third']);
});

test("a trip's lowest price follows its next departure, and edits", async ({ site, shop }) => {
  site.setTime('2027-01-15T09:00Z');
  const { slug, departures } = await shop.trip({
    departures: [{ startsAt: '2027-02-01T09:00' }, { startsAt: '2027-04-01T09:00' }],
    rates: [
      { paxType: 'ADULT', price: '100' },
      { paxType: 'ADULT', price: '120', validFrom: '2027-03-01' },
    ],
  });
  const price = async () =>
    (await shop.visitor.call('trip', { slug }, 'lowestPrice { amount }')).lowestPrice?.amount;
  expect(await price()).toBe('100.00');
  site.setTime('2027-02-01T09:00Z');
  expect(await price()).toBe('120.00');
  await shop.admin.call('updateDeparture', { id: departures[1].id, input: { closed: true } });
  expect(await price()).toBeUndefined();
});

test('a trip is listed once its season comes into view', async ({ site, shop }) => {
  site.setTime('2027-01-15T09:00Z');
  await shop.trip({ name: 'Far off', rules: [{ times: ['09:00'], from: '2028-07-20' }] });
  const listed = async () => (await shop.visitor.call('trips', {}, 'nodes { name }')).nodes;
  expect(await listed()).toEqual([]);
  await site.advanceTo('2027-01-25T09:00Z');
  expect(await listed()).toEqual([{ name: 'Far off' }]);
});
