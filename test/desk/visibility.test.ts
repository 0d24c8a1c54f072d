import { watch } from '../inventory/watch.ts';
import { Octo } from '../octo/client.ts';
import { BUYER, visit } from '../pages/reading.ts';
import { capture, change, draft, FLEXIBLE, reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const setTo = (shop, { id }, visibility) =>
  shop.admin.call('updateTrip', { id, input: { visibility } });
const listedFor = async (as, filter = {}) =>
  (await as.call('trips', { filter }, 'nodes { visibility }')).nodes.map((it) => it.visibility);

test.for(['STAFF_ONLY', 'DRAFT'])(
  'no guest or reseller finds or buys a %s trip',
  async (visibility, { shop, site }) => {
    const trip = await tripWith(shop, FLEXIBLE);
    const [partner, siteKey] = [await reseller(shop), await shop.key()];
    const order = await shop.book(trip, {}, { fields: 'publicUrl voucherUrl' });
    const [sold, uncaptured] = [await sell(partner, trip), await draft(partner, trip)];
    const rest = () => fetch(`${site.url}/v1/trips/${trip.slug}`, { headers: siteKey.headers });
    expect((await rest()).status).toBe(200);
    await setTo(shop, trip, visibility);

    await listedFor(shop.admin);
    const selection = shop.selection(trip);
    for (const as of [shop.visitor, siteKey]) {
      expect(await listedFor(as)).toEqual([]);
      expect(await listedFor(as, { visibilities: [visibility] })).toEqual([]);
      expect(await as.call('trip', { slug: trip.slug })).toBe(null);
      expect(await as.call('departure', { id: selection.departureId })).toBe(null);
      expect((await failure(as.call('checkAvailability', { selection }, 'isValid'))).code).toBe(
        'NOT_FOUND',
      );
      for (const name of ['createOrder', 'joinWaitingList', 'requestQuotation'])
        expect((await failure(as.call(name, { input: { selection, client: BUYER } }))).code).toBe(
          'NOT_FOUND',
        );
    }
    expect((await rest()).status).toBe(404);
    for (const as of [siteKey, partner]) expect(await new Octo(as).get('/products')).toEqual([]);
    expect((await partner.call('partnerProducts', {}, 'total')).total).toBe(0);
    expect((await failure(draft(partner, trip))).code).toBe('NOT_FOUND');
    expect((await capture(partner, uncaptured)).status).toBe('FAILED');
    const inventoryId = trip.departures[1].id;
    expect((await change(partner, 'reschedulePartnerBooking', sold, { inventoryId })).success).toBe(
      false,
    );
    for (const url of [order.publicUrl, order.voucherUrl])
      expect((await visit(url)).text).toContain('Glacier walk');
  },
);

test('all staff list and sell a staff-only trip, and nobody sells a draft unawares', async ({
  shop,
}) => {
  const [own, unready] = [
    await tripWith(shop, {}, { visibility: 'STAFF_ONLY' }),
    await shop.trip({ visibility: 'DRAFT' }),
  ];
  for (const role of ['AGENT', 'GUIDE']) {
    const as = await shop.key({ role });
    expect(await listedFor(as, { visibilities: ['STAFF_ONLY', 'DRAFT'] })).toEqual(['STAFF_ONLY']);
    expect((await as.call('departure', { id: own.departures[0].id }, 'isOpen')).isOpen).toBe(true);
    expect(
      (await as.call('checkAvailability', { selection: shop.selection(own) }, 'isValid')).isValid,
    ).toBe(true);
    expect((await shop.book(own, {}, { as })).status).toBe('CONFIRMED');
    expect((await failure(shop.book(unready, {}, { as }))).code).toBe('NOT_FOUND');
  }
  const { id } = await shop.book(own, {}, { as: shop.admin, status: 'DRAFT' });
  await shop.admin.call('checkOutOrder', { id });
  await shop.admin.call('rescheduleOrder', { id, departureId: own.departures[1].id });
  expect(
    (await shop.admin.call('departure', { id: own.departures[1].id }, 'remaining')).remaining,
  ).toBe(9);
  expect(await listedFor(shop.admin)).toEqual(['STAFF_ONLY']);
  expect(await listedFor(shop.admin, { includeUnlisted: true })).toEqual(['STAFF_ONLY', 'DRAFT']);
  expect((await failure(shop.book(unready, {}, { as: shop.admin }))).rule).toBe('ON_SALE');
});

test('those who wait get no offer, and hold no place, while only staff sell', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ capacity: 1 });
  const order = await shop.book(trip);
  await shop.visitor.call('joinWaitingList', {
    input: { selection: shop.selection(trip), client: BUYER },
  });
  await setTo(shop, trip, 'STAFF_ONLY');
  await shop.cancel(order);
  await site.settle();
  expect((await shop.book(trip, {}, { as: shop.admin })).status).toBe('CONFIRMED');
  expect(await shop.count('WaitingEntry', `status = 'WAITING'`)).toBe(1);
});

test('a reseller hears that a trip is withdrawn, and then nothing of it', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip();
  await site.settle();
  const notificationTypes = ['PRODUCT_UPDATE', 'AVAILABILITY_UPDATE'];
  const url = `${site.receiver.url}/withdrawn`;
  await new Octo(await shop.key()).post('/notifications/subscriptions', { url, notificationTypes });
  await setTo(shop, trip, 'STAFF_ONLY');
  await shop.book(trip, {}, { as: shop.admin });
  await shop.trip({ visibility: 'DRAFT' });
  await site.settle();
  expect(site.receiver.at('/withdrawn').map(({ json }) => json.data)).toEqual([
    { productId: trip.id },
  ]);
});

test("a guest's subscription gets no figure once the trip is hidden", async ({ shop }) => {
  const trip = await shop.trip({ capacity: 5 });
  const { id } = trip.departures[0];
  const [guest, staff] = [await watch(shop.visitor, id), await watch(shop.admin, id)];
  await expect.poll(() => [guest, staff]).toEqual([[5], [5]]);
  await setTo(shop, trip, 'STAFF_ONLY');
  await shop.book(trip, {}, { as: shop.admin });
  const late = await watch(shop.visitor, id);
  await expect.poll(() => [staff.at(-1), guest, late]).toEqual([4, [5], ['NOT_FOUND']]);
});

test('a guest accepts what staff have proposed on a staff-only trip', async ({ shop }) => {
  const selection = shop.selection(await shop.trip({ visibility: 'STAFF_ONLY' }));
  const { id, publicUrl } = await shop.visitor.call(
    'requestQuotation',
    { input: { client: BUYER, request: 'A charter' } },
    'id publicUrl',
  );
  await shop.admin.call('proposeQuotation', {
    id,
    input: { selection, price: '900', expiresAt: '2027-02-01T00:00:00Z' },
  });
  await visit(publicUrl, { ...(await visit(publicUrl)).hidden, answer: 'accept' });
  expect(await shop.count('Order')).toBe(1);
});

test('the trips file has a column for it', async ({ shop }) => {
  const load = (text) => shop.admin.call('importTrips', { input: { text } }, 'created updated');
  await load(
    'Name,Visibility,Departure,Product,Price\nA,Staff only,2027-07-10 09:00,Ticket,5\nB,,2027-07-10 09:00,Ticket,5',
  );
  expect(await listedFor(shop.admin)).toEqual(['STAFF_ONLY', 'PUBLIC']);
  const text = await shop.admin.call('exportTrips', {}, '');
  expect(await load(text)).toEqual({ created: 0, updated: 0 });
  await load(text.replace('staff only', 'draft'));
  expect(await listedFor(shop.admin, { includeUnlisted: true })).toEqual(['DRAFT', 'PUBLIC']);
  expect((await failure(load('Name,Visibility\nA,secret'))).message).toContain(
    'public, staff only or draft',
  );
});

test('an agent lists the trips that have no departure left, but no archived one', async ({
  shop,
}) => {
  const [past, archived] = [await shop.trip({ departures: [] }), await shop.trip()];
  await shop.admin.call('archiveTrip', { id: archived.id });
  const filter = { includeUnlisted: true, visibilities: ['PUBLIC'] };
  const listedBy = async (as) => (await as.call('trips', { filter }, 'nodes { id }')).nodes;
  expect(await listedBy(shop.admin)).toEqual([{ id: past.id }, { id: archived.id }]);
  expect(await listedBy(await shop.key({ role: 'AGENT' }))).toEqual([{ id: past.id }]);
});
