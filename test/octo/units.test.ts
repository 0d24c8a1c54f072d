// A confirmed booking changes its units.
import { expect, test } from '../support/fixtures.ts';
import { GUEST, items, Octo } from './client.ts';
import { amounts, bad, partnerKey, refunding, refused, tour, UNPROCESSABLE } from './set-up.ts';

const named = ({ uuid, unitId }) => ({ uuid, unitId });
const codeOf = ({ ticket }) => ticket.deliveryOptions[0].deliveryValue;

async function booked(shop, trip, ...unitIds) {
  const octo = new Octo(await partnerKey(shop));
  return [octo, await octo.confirm(await octo.hold(trip, { unitItems: items(...unitIds) }))];
}

test('who stays keeps a ticket that admits, and who leaves does not', async ({ shop }) => {
  const trip = await tour(shop, { terms: refunding([7, 100]) });
  const [octo, booking] = await booked(shop, trip, 'ADULT', 'ADULT', 'CHILD');
  const [lead, adult, child] = booking.unitItems;
  const unitItems = [
    named(adult),
    { ...named(child), unitId: 'ADULT' },
    ...items('CHILD', 'CHILD'),
  ];
  const changed = await octo.update(booking, { unitItems });
  expect(changed).toMatchObject({ status: 'CONFIRMED', contact: GUEST });
  expect(amounts(changed.pricing)).toEqual([30000, 23000]);
  expect(changed.unitItems.slice(0, 2).map(codeOf)).toEqual([adult, child].map(codeOf));
  expect(await shop.remaining(trip)).toBe(1);
  expect((await octo.update(booking, { unitItems })).unitItems).toEqual(changed.unitItems);

  async function admits(item) {
    const input = { code: codeOf(item), departureId: booking.availabilityId };
    return (await shop.admin.call('checkIn', { input }, 'outcome')).outcome === 'ADMITTED';
  }
  expect(await Promise.all([lead, adult, changed.unitItems[3]].map(admits))).toEqual([
    false,
    true,
    true,
  ]);
  await refused(octo.update(booking, { unitItems: items('ADULT') })).toThrow(/has been used/);
});

test('units that go are cancelled by the policy, and cost no less that way', async ({
  shop,
  site,
}) => {
  const trip = await tour(shop, { terms: refunding([7, 100], [1, 50]) });
  const [octo, booking] = await booked(shop, trip, 'ADULT', 'ADULT', 'ADULT');
  const other = await octo.confirm(await octo.hold(trip));
  site.setTime('2027-07-07T09:00:00Z');
  const smaller = await octo.update(booking, { unitItems: items('ADULT') });
  expect([smaller, ...smaller.unitItems].map((it) => it.pricing.net)).toEqual([14000, 7000]);
  await octo.post(`/bookings/${booking.uuid}/cancel`);
  expect(await shop.read(booking, 'balance { amount }')).toEqual({ balance: { amount: '105.00' } });

  site.setTime('2027-07-10T00:00:00Z');
  const larger = await octo.update(other, { unitItems: items('ADULT', 'ADULT') });
  const cheaper = larger.unitItems.map(({ uuid }) => ({ uuid, unitId: 'CHILD' }));
  for (const unitItems of [items('ADULT'), cheaper])
    await refused(octo.update(other, { unitItems })).toThrow(/deadline/);
});

test('the rules of a sale bind, and a refusal changes nothing', async ({ shop, site }) => {
  const requiredFields = { participant: { name: true, passportNumber: true } };
  const more = { terms: refunding([7, 100]), capacity: 2, bookingCutoffInDays: 1, requiredFields };
  const trip = await tour(shop, more);
  const [octo, booking] = await booked(shop, trip, 'ADULT');
  const party = (...unitIds) => ({
    notes: 'More',
    unitItems: unitIds.map((unitId) => ({ unitId, contact: { fullName: 'Jon' } })),
  });
  for (const [changes, error] of [
    [party('ADULT', 'ADULT', 'ADULT'), UNPROCESSABLE],
    [party('INFANT'), UNPROCESSABLE],
    [party(), UNPROCESSABLE],
    [party('ADULT', 'DOG'), { error: 'INVALID_UNIT_ID' }],
    [{ unitItems: items('ADULT', 'CHILD') }, bad(/^unitItems\[1\].contact.fullName: /)],
  ])
    await refused(octo.update(booking, changes)).toMatchObject(error);
  expect(await octo.read(booking)).toEqual(booking);
  expect((await octo.update(booking, party('ADULT', 'INFANT'))).unitItems).toHaveLength(2);
  site.setTime('2027-07-10T00:00:00Z');
  await refused(octo.update(booking, party('ADULT', 'INFANT', 'CHILD'))).toThrow(/has closed/);
});

test('only the party as it ends up needs room and a price', async ({ shop }) => {
  const rates = [{ basis: 'PER_GROUP', price: '900', maxPax: 3 }];
  const trip = await tour(shop, { terms: refunding([7, 100]), capacity: 4, rates });
  const [first, second] = trip.departures.map(({ id }) => ({ availabilityId: id }));
  const [octo, booking] = await booked(shop, trip, 'ADULT', 'ADULT', 'ADULT');
  await octo.update(booking, { unitItems: items('ADULT', 'ADULT', 'CHILD') });
  await octo.hold(trip, { ...second, unitItems: items('ADULT', 'ADULT') });
  await octo.update(booking, { ...second, unitItems: items('ADULT', 'ADULT') });
  await octo.update(booking, { ...first, unitItems: items('ADULT', 'ADULT', 'ADULT') });
  expect([await shop.remaining(trip, 0), await shop.remaining(trip, 1)]).toEqual([1, 2]);
});
