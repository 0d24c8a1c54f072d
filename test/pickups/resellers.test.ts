import { GUEST, items, Octo, optionOf } from '../octo/client.ts';
import { bad, partnerKey, refused } from '../octo/set-up.ts';
import { Rest } from '../rest/client.ts';
import { expect, test } from '../support/fixtures.ts';
import { withPickups } from './steps.ts';

test('REST lists the places, prices one and books it', async ({ shop }) => {
  const { trip, borg } = await withPickups(shop);
  const rest = new Rest(await shop.key());
  expect((await rest.get(`/trips/${trip.slug}`)).pickup).toMatchObject({
    requirement: 'Optional',
    places: [{ pickupPlaceId: borg, minutesBefore: 45, rates: [{ price: 10 }] }, { isFree: true }],
  });
  const wish = { departingOn: '2027-07-10', adults: 2, pickupPlaceId: borg };
  expect(await rest.quote(trip, wish)).toMatchObject({ totalPrice: 220, pickupPrice: 20 });
  expect(await rest.book(trip, wish)).toMatchObject({
    price: 220,
    pickup: { name: 'Borg', at: '2027-07-10T08:15:00.000Z' },
  });
});

test('OCTO offers the points with their times, and a booking keeps or changes its own', async ({
  shop,
  site,
}) => {
  const { trip, borg, harpa } = await withPickups(shop, { pickupRequirement: 'AT_BOOKING' });
  const octo = new Octo(await partnerKey(shop), 'octo/pricing,octo/pickups');
  expect((await octo.get(`/products/${trip.id}`)).options[0]).toMatchObject({
    pickupAvailable: true,
    pickupRequired: true,
    pickupPoints: [{ id: borg, directions: 'By the flag' }, { id: harpa }],
  });
  const [slot] = await octo.post('/availability', { ...optionOf(trip), localDate: '2027-07-10' });
  expect(slot.pickupPoints[0].localDateTime).toBe('2027-07-10T08:15:00+00:00');

  await refused(octo.hold(trip, { pickupPointId: 'x' })).toMatchObject(bad(/^pickupPointId: /));
  await refused(octo.hold(trip, { pickupHotel: 'Ritz' })).toMatchObject(bad(/^pickupHotel: /));
  const held = await octo.hold(trip, { pickupNotes: 'Two cases' });
  await refused(octo.confirm(held)).toMatchObject(bad(/^pickupPointId: is required/));
  await octo.update(held, { pickupRequested: true, pickupPointId: borg, pickupHotelRoom: '12' });
  expect(
    await octo.confirm(held, { contact: GUEST, unitItems: items('ADULT', 'ADULT') }),
  ).toMatchObject({
    pickupPointId: borg,
    pickupHotelRoom: '12',
    pickupNotes: 'Two cases',
    pricing: { retail: 22000, net: 15200 },
  });
  expect((await octo.update(held, { unitItems: items('ADULT') })).pricing).toMatchObject({
    retail: 11000,
    net: 7600,
  });
  expect(await octo.update(held, { pickupHotel: 'harpa' })).toMatchObject({
    pickupPoint: { id: harpa },
    pricing: { retail: 10000, net: 7000 },
  });
  const { parties } = await shop.admin.call(
    'manifest',
    { departureId: slot.id },
    'parties { guests { remarks } }',
  );
  expect(parties[0].guests[0].remarks).toEqual(['Room 12', 'Two cases']);

  await refused(octo.update(held, { pickupRequested: false })).toMatchObject(bad(/is required/));
  site.setTime('2027-07-09T21:01Z');
  await refused(octo.update(held, { pickupPointId: borg })).toMatchObject({
    error: 'UNPROCESSABLE_ENTITY',
  });
});
