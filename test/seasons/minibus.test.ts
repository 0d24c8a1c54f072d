import { member } from '../access/people.ts';
import { plain } from '../orders/model/agreement.ts';
import { readPdf, visit } from '../pages/reading.ts';
import { optionsIn, place } from '../pickups/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { bookAndPay, closeMonth } from './steps.ts';

test('day tours by minibus, from the catalogue to the end of the month', async ({ shop, site }) => {
  const [guide, agent] = [await member(shop, ['GUIDE']), await member(shop, ['AGENT'])];
  await shop.useSandbox();
  const taxRateId = (await shop.create('TaxRate', { name: 'VAT', percent: '25' })).id;
  await shop.create('Resource', { name: 'Salka', kind: 'GUIDE' });
  await shop.create('Resource', {
    name: 'Einar',
    kind: 'GUIDE',
    skills: ['GERMAN'],
    userId: guide.id,
  });
  await shop.create('Resource', { name: 'Ford', kind: 'MINIBUS', seats: 8 });
  const borg = (await place(shop, 'Borg', 45, { taxRateId, rates: [{ price: '5' }] })).id;
  const harpa = (await place(shop, 'Harpa', 15)).id;
  const hotel = await shop.create('Partner', {
    name: 'Hotel',
    email: 'desk@hotel.example',
    commissionPercent: '20',
  });
  const trip = await shop.trip({
    name: 'Südküste',
    departures: ['20T09:00', '20T12:00', '21T09:00'].map((it) => ({ startsAt: `2027-01-${it}` })),
    lengthInMinutes: 360,
    setUpMinutes: 45,
    needs: [{ kind: 'GUIDE', skills: ['GERMAN'] }, { kind: 'MINIBUS' }],
    pickups: [{ pickupPlaceId: harpa }, { pickupPlaceId: borg }],
    pickupRequirement: 'BY_CUTOFF',
    minimumToRun: 4,
    products: [{ name: 'Seat', taxRateId, rates: [{ price: '125' }] }],
  });
  const [departureId, , thin] = trip.departures.map(({ id }) => id);
  const standing = () =>
    shop.visitor.call('departure', { id: departureId }, 'remaining isGuaranteed');

  // Guests book, and the one German-speaking guide cannot also do noon.
  const couple = await bookAndPay(
    shop,
    trip,
    0,
    { adults: 2, pickupPlaceId: borg },
    { client: { lastName: 'Müller' } },
  );
  expect(await failure(bookAndPay(shop, trip, 1))).toMatchObject({ code: 'SOLD_OUT' });
  const confirmation = (await shop.mailsFor(couple)).find((it) => /is confirmed/.test(it.subject));
  expect(confirmation.text).toMatch(/Borg/);
  expect(confirmation.text).toMatch(/08:15/);
  const single = await bookAndPay(shop, trip, 0);
  const pickupPage = `${single.publicUrl}/pickup`;
  await visit(pickupPage, {
    pickup: optionsIn(await visit(pickupPage)).find((it) => it.label.includes('Harpa')).value,
  });
  expect(await standing()).toEqual({ remaining: 5, isGuaranteed: false });
  const atDesk = (wish, input) =>
    agent.call('createOrder', { input: { selection: shop.selection(trip, wish), ...input } });
  await atDesk(
    { pickupPlaceId: harpa },
    { partnerId: hotel.id, participants: [{ type: 'ADULT', name: 'Chloé Faure' }] },
  );
  expect(await standing()).toEqual({ remaining: 4, isGuaranteed: true });
  const lonely = await bookAndPay(shop, trip, 2, { pickupPlaceId: harpa });

  // The day itself.
  await site.advanceTo('2027-01-20T08:00Z');
  const today = { mine: true, from: '2027-01-20', to: '2027-01-20' };
  expect(
    await guide.call('departures', { filter: today }, 'nodes { id resources { name } }'),
  ).toEqual({
    nodes: [{ id: departureId, resources: [{ name: 'Einar' }, { name: 'Ford' }] }],
  });
  const { stops } = await guide.call(
    'manifest',
    { departureId },
    'stops { pickup { name at } travellers }',
  );
  expect(
    stops.map(
      ({ pickup, travellers }) => `${pickup.at.slice(11, 16)} ${pickup.name} ${travellers}`,
    ),
  ).toEqual(['08:15 Borg 2', '08:45 Harpa 2']);
  const pdf = await readPdf(
    Buffer.from(await guide.call('manifestPdf', { departureId }, ''), 'base64'),
  );
  expect(JSON.stringify(pdf)).toMatch(/Borg.*Müller.*Harpa.*Chloé Faure/s);
  await site.advanceTo('2027-01-20T09:02Z');
  const walkIn = await atDesk(
    {},
    {
      walkIn: { firstName: 'Jón', lastName: 'Late' },
      payment: { method: 'Cash' },
      override: ['NOT_DEPARTED', 'PICKUP_CHOSEN'],
    },
  );
  for (const { id: orderId } of [couple, single, walkIn])
    await guide.call('checkInGuests', { input: { departureId, orderId } }, 'outcome');
  expect(
    await guide.call('markRestAsNoShows', { id: departureId }, 'booked checkedIn noShows'),
  ).toEqual({ booked: 5, checkedIn: 4, noShows: 1 });
  const till = await agent.call(
    'takings',
    { filter: { from: '2027-01-20', to: '2027-01-20' } },
    'byMethod { method balance { amount } }',
  );
  expect(plain(till).byMethod).toEqual([{ method: 'Cash', balance: 125 }]);

  // Tomorrow's is short, and is called off.
  const alerts = site.smtp.to('hello@fjord.example').map((it) => it.subject);
  expect(alerts).toEqual(['Südküste on 2027-01-21 at 09:00 needs attention']);
  await shop.admin.call(
    'cancelDeparture',
    { id: thin, input: { reason: 'Too few.' } },
    'waitingListClosed',
  );
  expect(await shop.read(lonely, 'paymentStatus')).toEqual({ paymentStatus: 'REFUNDED' });

  expect(await closeMonth(shop, '2027-01-01', '2027-01-31')).toMatchObject({
    earned: 488,
    tax: 122,
    payments: 635,
    refunds: 125,
    balances: {
      MONEY_BY_HAND: 125,
      MONEY_AT_PROVIDERS: 385,
      RESELLERS: 100,
      TAX: -122,
      SALES: -488,
    },
  });
  const input = { partnerId: hotel.id, from: '2027-01-01', to: '2027-01-31' };
  const statement = await shop.admin.call(
    'partnerStatement',
    { input },
    'totals { gross { amount } commission { amount } balance { amount } }',
  );
  expect(plain(statement).totals).toEqual([{ gross: 125, commission: 25, balance: 100 }]);
});
