// Where the standard's words have a meaning of their own, and resellers' input is loose.
import { expect, test } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';
import { GUEST, items, Octo, optionOf } from './client.ts';
import { bad, DAYS, partnerKey, refunding, refused, tour, UNPROCESSABLE } from './set-up.ts';

const firstOption = async (octo, trip) => (await octo.get(`/products/${trip.id}`)).options[0];

async function setAges(shop, ages) {
  for (const { id, code } of await shop.admin.call('paxTypes', {}, 'id code'))
    await shop.admin.call('updatePaxType', { id, input: ages[code] ?? {} });
}

test('a party has a largest size only where a rate or the room sets one', async ({ shop }) => {
  const octo = new Octo(await shop.key());
  async function limitsOf(trip) {
    const [slot] = await octo.post('/availability', { ...optionOf(trip), ...DAYS });
    return [(await firstOption(octo, trip)).restrictions.maxUnits, slot.maxUnits];
  }
  const rates = [{ basis: 'PER_GROUP', price: '900', maxPax: 6 }];
  const flat = [{ basis: 'PER_BOOKING', price: '900' }];
  expect(await limitsOf(await shop.trip())).toEqual([null, null]);
  expect(await limitsOf(await shop.trip({ rates: flat, capacity: 9 }))).toEqual([null, 9]);
  expect(await limitsOf(await shop.trip({ rates, capacity: 9 }))).toEqual([6, 6]);
});

test('a booking for nobody is unprocessable, and what is empty counts as left out', async ({
  shop,
}) => {
  const [trip, octo] = [await tour(shop), new Octo(await shop.key())];
  const held = await octo.hold(trip);
  for (const unitItems of [[], undefined, null, items('INFANT')])
    await refused(octo.hold(trip, { unitItems })).toMatchObject(UNPROCESSABLE);
  await refused(octo.update(held, { unitItems: [] })).toMatchObject(UNPROCESSABLE);
  await refused(octo.confirm(held, { unitItems: [] })).toMatchObject(UNPROCESSABLE);
  await refused(octo.hold(trip, { unitItems: 'two' })).toMatchObject(bad(/^unitItems: /));

  const empty = { ...optionOf(trip), ...DAYS, availabilityIds: [], localDate: '', currency: '' };
  expect(await octo.post('/availability', empty)).toHaveLength(2);
  expect(await octo.post('/availability/calendar', empty)).toHaveLength(3);
  expect(await octo.get('/bookings?localDate=2027-07-10&resellerReference=')).toHaveLength(1);
});

test("a contact's text is kept as it is given", async ({ shop }) => {
  const [trip, octo] = [await tour(shop), new Octo(await shop.key())];
  const notes = 'Arrives late.\nHas a dog. '.repeat(400).trim();
  const contact = {
    ...GUEST,
    phoneNumber: '+1 555 0100 ext. 12',
    country: 'GBR',
    postalCode: 'Behind the church, no postal code',
    locales: ['en-GB', 'English (UK)'],
    notes,
  };
  const held = await octo.hold(trip);
  await octo.confirm(held, { contact: { ...contact, lastName: 'Vest\ndal' }, notes });
  expect(await octo.read(held)).toMatchObject({
    status: 'CONFIRMED',
    notes,
    contact: { ...contact, lastName: 'Vest dal' },
  });
  expect(await shop.read(held, 'participants { phone }')).toEqual({
    participants: [{ phone: contact.phoneNumber }],
  });
});

test('the cancellation cutoff is the last deadline for a full refund', async ({ shop }) => {
  const octo = new Octo(await shop.key());
  const cutoffOf = async (...tiers) =>
    (await firstOption(octo, await tour(shop, { terms: refunding(...tiers) }))).cancellationCutoff;
  expect(await cutoffOf([7, 100], [1, 10])).toBe('168 hours');
  expect(await cutoffOf([7, 100], [2, '100.00'], [1, 0])).toBe('48 hours');
  expect(await cutoffOf([1, 50])).toBe('3650 days');
});

test('a unit has its own ages, or those that its neighbours leave', async ({ shop }) => {
  const [trip, octo] = [await tour(shop), new Octo(await shop.key())];
  await setAges(shop, { CHILD: { minAge: 3, maxAge: 11 } });
  const { units } = await firstOption(octo, trip);
  expect(units.map(({ id, restrictions: it }) => [id, it.minAge, it.maxAge])).toEqual([
    ['ADULT', 12, 120],
    ['CHILD', 3, 11],
    ['INFANT', 0, 2],
  ]);
});

test('a wish that would be ignored is refused, unless it is empty', async ({ shop }) => {
  const [trip, octo] = [await tour(shop), new Octo(await shop.key())];
  const held = await octo.hold(trip, {
    pickupRequested: false,
    questionAnswers: [],
    colour: 'red',
  });
  const unitItems = [
    { unitId: 'ADULT', questionAnswers: [{ questionId: 'diet', value: 'Vegan' }] },
  ];
  await refused(octo.hold(trip, { pickupRequested: true })).toMatchObject(bad(/^pickupPointId: /));
  await refused(octo.hold(trip, { dropoffRequested: true })).toMatchObject(bad(/octo\/dropoffs/));
  await refused(octo.confirm(held, { unitItems })).toMatchObject(bad(/^questionAnswers "diet"/));
  await refused(octo.update(held, { currency: 'USD' })).toMatchObject(bad(/^currency: /));
  await refused(
    octo.post('/availability', { ...optionOf(trip), ...DAYS, offerCode: 'TEN' }),
  ).toMatchObject(bad(/^offerCode: /));
  expect(await octo.read(held)).toEqual(held);
});

test('doctor warns of what a reseller could never cancel, and of units with no ages', async ({
  site,
}) => {
  const [resold, tidy, direct] = await Promise.all([1, 2, 3].map(() => site.shop()));
  const [strict, flexible] = [await tour(resold), await tour(resold, { terms: refunding([1, 0]) })];
  await tour(resold, { name: 'Not for partners' });
  await partnerKey(resold, { tripIds: [strict.id, flexible.id] });
  await tour(tidy, { terms: refunding([1, 100]) });
  await setAges(tidy, { CHILD: { minAge: 2, maxAge: 11 } });
  await tidy.key();
  await tour(direct);
  await direct.key({ role: 'WEBSITE' });
  await site.settle();

  const { status, stdout } = await waypost(['doctor', '--only', 'data', '--json'], site.env).ended;
  const slugs = [resold, tidy, direct].map(({ slug }) => slug);
  const rowsOf = (check) =>
    JSON.parse(stdout)
      .warnings.find((it) => it.check === check)
      .rows.filter((it) => slugs.includes(it.workspace));
  expect(status).toBe(0);
  expect(rowsOf('options-not-cancellable')).toMatchObject([
    { workspace: resold.slug, variantId: optionOf(strict).optionId },
  ]);
  expect(rowsOf('units-without-ages')).toEqual(
    ['CHILD', 'INFANT'].map((paxType) => ({ workspace: resold.slug, paxType })),
  );
});
