import { randomUUID } from 'node:crypto';
import { expect, test } from '../support/fixtures.ts';
import { Octo, optionOf } from './client.ts';
import { notification } from './schemas.ts';
import { bad, partnerKey, refused, tour } from './set-up.ts';

const PATH = '/notifications/subscriptions';
const onDay = (trip, day) => ({ ...optionOf(trip), localDateStart: day, localDateEnd: day });

/** `heard` gives the data of what has come since it was last called, each once. */
async function listening(site, key, ...notificationTypes) {
  await site.settle();
  const octo = new Octo(key, 'octo/notifications');
  const path = `/${randomUUID()}`;
  const wish = { url: site.receiver.url + path, notificationTypes, headers: { 'X-Token': 'hush' } };
  const { id } = await octo.post(PATH, wish);
  let seen = 0;
  async function heard() {
    await site.settle();
    const requests = site.receiver.at(path).slice(seen);
    seen += requests.length;
    for (const { json, headers } of requests) {
      expect(notification.parse(json).subscriptionId).toBe(id);
      expect(headers).toMatchObject({
        'x-token': 'hush',
        'x-waypost-event': json.notificationType,
      });
    }
    const texts = new Set(requests.map(({ json }) => JSON.stringify(json.data)));
    return [...texts].toSorted().map((it) => JSON.parse(it));
  }
  return { octo, id, wish, heard };
}

test('a reseller keeps its own subscriptions, behind the guard of all webhooks', async ({
  shop,
  site,
}) => {
  const key = await partnerKey(shop);
  const { octo, id, wish } = await listening(site, key, 'booking_update');
  const stored = { ...wish, id, notificationTypes: ['BOOKING_UPDATE'] };
  expect(await octo.post(PATH, wish)).toEqual(stored);
  expect(await new Octo(await shop.key({ partnerId: key.partnerId })).get(PATH)).toEqual([stored]);
  const changes = { notificationTypes: ['PRODUCT_UPDATE'] };
  expect(await octo.send('PATCH', `${PATH}/${id}`, changes)).toEqual({ ...stored, ...changes });

  for (const input of [{}, { partnerId: key.partnerId, environment: 'SANDBOX' }]) {
    const other = new Octo(await shop.key(input));
    expect(await other.get(PATH)).toEqual([]);
    for (const method of ['GET', 'PATCH', 'DELETE'])
      await refused(other.send(method, `${PATH}/${id}`)).toMatchObject({ subscriptionId: id });
  }
  const website = new Octo(await shop.key({ role: 'WEBSITE' }));
  await refused(website.post(PATH, wish)).toMatchObject({ status: 403 });
  for (const [odd, pattern] of [
    [{ url: site.url }, /^url: /],
    [{ headers: { Host: 'x' } }, /^headers.*reserved/],
    [{ notificationTypes: ['GOSSIP'] }, /^notificationTypes\[0\]: must be one of/],
    [{ notificationTypes: [] }, /^notificationTypes: /],
  ])
    await refused(octo.post(PATH, { ...wish, ...odd })).toMatchObject(bad(pattern));
  await octo.send('DELETE', `${PATH}/${id}`);
  expect(await octo.get(PATH)).toEqual([]);

  const numbered = (n) => octo.post(PATH, { ...wish, url: `${wish.url}/${n}` });
  for (let n = 0; n < 20; n++) await numbered(n);
  await refused(numbered(20)).toMatchObject(bad(/at most 20/));
});

test('it hears of its own bookings, and of no others', async ({ shop, site }) => {
  const trip = await tour(shop);
  const key = await partnerKey(shop);
  const sandbox = await shop.key({ partnerId: key.partnerId, environment: 'SANDBOX' });
  const all = [];
  for (const it of [key, sandbox, await shop.key()])
    all.push(await listening(site, it, 'BOOKING_UPDATE'));
  const heard = () => Promise.all(all.map((it) => it.heard()));
  const bookings = [];
  for (const { octo } of all) bookings.push(await octo.confirm(await octo.hold(trip)));
  const direct = await shop.book(trip);
  expect(await heard()).toEqual(bookings.map(({ uuid }) => [{ uuid }]));

  await shop.admin.call('testAction', { input: { actionId: all[0].id, orderId: direct.id } });
  await shop.cancel(direct);
  await shop.cancel(bookings[0]);
  expect(await heard()).toEqual([[{ uuid: bookings[0].uuid }], [], []]);

  await shop.admin.call('revokeApiKey', { id: sandbox.id });
  await shop.cancel(bookings[1]);
  expect(await heard()).toEqual([[], [], []]);
});

test('it hears where places change, on the trips that it may sell', async ({ shop, site }) => {
  const { id: poolId } = await shop.create('Pool', { name: 'Boat', capacity: 9 });
  const products = [{ name: 'Place', poolId, rates: [{ price: '10' }] }];
  const [trip, aboard] = [await tour(shop), await tour(shop, { products })];
  const hidden = await tour(shop, { products });
  const key = await partnerKey(shop, { tripIds: [trip.id, aboard.id] });
  const { octo, heard } = await listening(site, key, 'AVAILABILITY_UPDATE');
  const [first, second] = ['2027-07-10', '2027-07-11'].map((day) => onDay(trip, day));

  const order = await shop.book(trip);
  expect(await heard()).toEqual([first]);
  expect(await octo.post('/availability', first)).toMatchObject([{ vacancies: 4 }]);
  const held = await octo.hold(trip);
  expect(await heard()).toEqual([first]);
  await octo.update(held, { availabilityId: trip.departures[1].id });
  expect(await heard()).toEqual([first, second]);
  await octo.confirm(held);
  await new Octo(await shop.key({ environment: 'SANDBOX' })).hold(trip);
  expect(await heard()).toEqual([]);
  await shop.cancel(order);
  expect(await heard()).toEqual([first]);
  await shop.book(hidden);
  expect(await heard()).toEqual([onDay(aboard, '2027-07-10')]);
  await shop.admin.call('updateDeparture', { id: trip.departures[1].id, input: { capacity: 9 } });
  expect(await heard()).toEqual([second]);
});

test('an edit of the catalogue names the products that it bears on', async ({ shop, site }) => {
  const [trip, other] = [await tour(shop), await tour(shop)];
  const products = await listening(site, await shop.key(), 'PRODUCT_UPDATE');
  const slots = await listening(site, await shop.key(), 'AVAILABILITY_UPDATE');
  await shop.admin.call('updateVariant', { id: optionOf(trip).optionId, input: { name: 'New' } });
  await shop.create('PromoCode', { code: 'TEN', percentOff: '10' });
  expect(await products.heard()).toEqual([{ productId: trip.id }]);
  expect(await slots.heard()).toEqual([
    { ...optionOf(trip), localDateStart: '2027-01-15', localDateEnd: '2028-01-15' },
  ]);
  await shop.create('PaxType', { code: 'SENIOR', name: 'Senior' });
  expect(await products.heard()).toEqual([{ productId: trip.id }, { productId: other.id }]);
});

test('of the notifications that fail, only those of a booking are reported', async ({
  shop,
  site,
}) => {
  const trip = await tour(shop);
  const types = ['BOOKING_UPDATE', 'AVAILABILITY_UPDATE'];
  const { octo, id, wish } = await listening(site, await shop.key(), ...types);
  site.receiver.on(new URL(wish.url).pathname, (response) => response.writeHead(410).end());
  const reports = async () => {
    await site.settle();
    return shop.count('Event', "name = 'NOTIFICATION_FAILED'");
  };
  const held = await octo.hold(trip);
  expect(await reports()).toBe(0);
  expect(await shop.deliveriesOf({ id }, 'status')).toEqual([{ status: 'ERROR' }]);
  await octo.update(held, { notes: 'Late' });
  expect(await reports()).toBe(1);
});
