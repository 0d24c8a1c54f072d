import { expect, test } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';
import { items, Octo, optionOf } from './client.ts';
import {
  amounts,
  bad,
  DAYS,
  partnerKey,
  refunding,
  refused,
  tour,
  UNPROCESSABLE,
} from './set-up.ts';

const extraItems = (...ids) => ids.map((extraId) => ({ extraId }));
const having = (unitId, ...ids) => ({ unitId, extraItems: extraItems(...ids) });
const priced = (all) => all.map((it) => [it.extraId, ...amounts(it.pricing ?? it)]);

async function withExtras(shop, more = {}) {
  const meals = [{ price: '20' }, { paxType: 'CHILD', price: '10' }];
  const products = [
    { name: 'Lunch', position: 1, capacity: 2, rates: meals },
    { name: 'Pick-up', position: 2, rates: [{ basis: 'PER_BOOKING', price: '30' }] },
  ];
  const groups = [{ name: 'Extras', products }];
  const trip = await tour(shop, { terms: refunding([7, 100], [1, 50]), groups, ...more });
  const key = await partnerKey(shop);
  const octo = new Octo(key, 'octo/pricing, octo/extras');
  const [option] = (await octo.get(`/products/${trip.id}`)).options;
  return {
    trip,
    key,
    octo,
    option,
    lunch: option.units[0].extras[0].id,
    pickUp: option.extras[0].id,
  };
}

test('optional products are extras of a unit or of a booking, with prices', async ({ shop }) => {
  const { trip, octo, option, lunch, pickUp } = await withExtras(shop);
  const offered = ({ extras }) =>
    extras.map((it) => [it.internalName, ...amounts(it.pricingFrom[0])]);
  expect([option, ...option.units].map(offered)).toEqual([
    [['Pick-up', 3000, 2700]],
    [['Lunch', 2000, 1800]],
    [['Lunch', 1000, 900]],
    [['Lunch', 0, 0]],
  ]);

  const asking = (quantity) => ({
    ...optionOf(trip),
    ...DAYS,
    units: [{ id: 'ADULT', quantity: 3, extras: [{ id: lunch, quantity }] }],
    extras: [{ id: pickUp, quantity: 1 }],
  });
  const [slot] = await octo.post('/availability', asking(2));
  expect(amounts(slot.pricing)).toEqual([37000, 27300]);
  expect(priced(slot.extraPricing)).toEqual([[pickUp, 3000, 2700]]);
  expect(priced(slot.unitPricing[1].extraPricing)).toEqual([[lunch, 1000, 900]]);
  expect((await octo.post('/availability', asking(3)))[0].status).toBe('SOLD_OUT');
  await refused(octo.post('/availability', asking(4))).toMatchObject(bad(/quantity: is more/));
  const [day] = await octo.post('/availability/calendar', { ...optionOf(trip), ...DAYS });
  expect(priced(day.extraPricingFrom)).toEqual([[pickUp, 3000, 2700]]);
});

test('extras are held, follow a hold that changes, and add up', async ({ shop }) => {
  const { trip, key, octo, lunch, pickUp } = await withExtras(shop);
  const unitItems = [having('ADULT'), having('CHILD', lunch)];
  const held = await octo.hold(trip, { unitItems, extraItems: extraItems(pickUp) });
  await octo.update(held, { availabilityId: trip.departures[1].id });
  const booking = await octo.confirm(held, { unitItems: items('ADULT', 'CHILD') });
  expect(
    [booking, ...booking.unitItems].map((it) => [amounts(it.pricing), priced(it.extraItems)]),
  ).toEqual([
    [[19000, 15100], [[pickUp, 3000, 2700]]],
    [[10000, 7000], []],
    [[5000, 4500], [[lunch, 1000, 900]]],
  ]);
  const plain = await new Octo(key).read(held);
  expect(plain.unitItems[0].pricing.net + plain.unitItems[1].pricing.net).toBe(15100);

  for (const [wish, error] of [
    [{ unitItems: [1, 2, 3].map(() => having('ADULT', lunch)) }, UNPROCESSABLE],
    [{ unitItems: [having('ADULT', lunch, lunch)] }, bad(/twice/)],
    [{ unitItems: [having('ADULT', pickUp)] }, bad(/not one of this unit's extras/)],
    [{ extraItems: extraItems(lunch) }, bad(/not one of this option's extras/)],
    [{ extraItems: extraItems(optionOf(trip).optionId) }, bad(/^extraItems: /)],
  ])
    await refused(octo.hold(trip, wish)).toMatchObject(error);
});

test('a confirmed booking gains extras, and gives them up by the policy', async ({
  shop,
  site,
}) => {
  const { trip, octo, lunch, pickUp } = await withExtras(shop);
  const booking = await octo.confirm(await octo.hold(trip));
  async function after(changes) {
    const { pricing, extraItems: shared, unitItems } = await octo.update(booking, changes);
    return [pricing.net, shared.length, ...unitItems.map((it) => it.extraItems.length)];
  }
  const both = { unitItems: [having('ADULT', lunch)], extraItems: extraItems(pickUp) };
  expect(await after(both)).toEqual([11500, 1, 1]);
  const second = [{ unitId: 'ADULT' }, having('ADULT', lunch)];
  expect(await after({ unitItems: second })).toEqual([20300, 1, 1, 1]);
  await refused(after({ unitItems: [...second, having('CHILD', lunch)] })).toThrow(
    /"Lunch" has too few/,
  );
  expect(await after({ unitItems: [having('ADULT'), having('ADULT', lunch)] })).toEqual([
    18500, 1, 0, 1,
  ]);
  site.setTime('2027-07-07T09:00:00Z');
  expect(await after({ extraItems: [] })).toEqual([17150, 0, 0, 1]);
  await site.settle();
  const { stdout } = await waypost(['doctor', '--only', 'data', '--json'], site.env).ended;
  expect(JSON.parse(stdout).findings).toEqual([]);
});
