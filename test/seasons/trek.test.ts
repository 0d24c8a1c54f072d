import { member } from '../access/people.ts';
import { summaryOf } from '../books/steps.ts';
import { plain } from '../orders/model/agreement.ts';
import { visit } from '../pages/reading.ts';
import { expect, test } from '../support/fixtures.ts';
import { bookAndPay, closeMonth } from './steps.ts';

const DIET = {
  id: 'diet',
  name: 'What do you eat?',
  dataType: 'ENUM',
  level: 'ALL_CUSTOMER',
  values: ['All', 'Vegan'],
};

test('a seven-day trek, from the catalogue to the end of its month', async ({ shop, site }) => {
  await shop.useSandbox();
  const rates = [
    { price: '2000' },
    { paxType: 'CHILD', price: '1000' },
    { price: '1800', minDaysAhead: 120 },
  ];
  const trip = await shop.trip({
    length: 7,
    departures: ['10', '13'].map((day) => ({ startsAt: `2027-07-${day}T08:00`, capacity: 12 })),
    depositPercent: '20',
    instalments: [
      { percent: '30', dueOn: '2027-03-01' },
      { percent: '25', daysBefore: 60 },
    ],
    depositDayCount: 30,
    termsAndConditions: 'Bring insurance.',
    waiver: 'Rivers are cold.',
    products: [{ name: 'Trek', rates, terms: { inputFields: [DIET] } }],
    groups: [
      {
        name: 'Extras',
        products: [{ name: 'Bag', position: 1, maxQuantity: 6, rates: [{ price: '50' }] }],
      },
    ],
  });
  const { rateWarnings } = await shop.admin.call('trip', { id: trip.id }, 'rateWarnings');
  expect(rateWarnings).toEqual([expect.stringMatching(/child/i)]);

  const { termsToAccept } = await shop.visitor.call(
    'trip',
    { id: trip.id },
    'termsToAccept { version }',
  );
  const items = [
    { productId: trip.products[0].id },
    { productId: trip.products[1].id, quantity: 3 },
  ];
  const order = await bookAndPay(
    shop,
    trip,
    0,
    { adults: 2, items },
    {
      paymentIntention: 'PAY_DEPOSIT',
      acceptedTermsVersion: termsToAccept.version,
      participants: [
        { type: 'ADULT', name: 'Anna Berg', inputFields: [{ id: 'diet', value: 'Vegan' }] },
        { type: 'ADULT', name: 'Bo Berg' },
      ],
    },
  );
  async function unpaid() {
    const { paymentSchedule } = plain(
      await shop.read(order, 'paymentSchedule { dueOn unpaid { amount } }'),
    );
    return paymentSchedule.filter((it) => it.unpaid > 0).map((it) => `${it.dueOn} ${it.unpaid}`);
  }
  async function payNext() {
    const link = await shop.admin.call(
      'createPaymentLink',
      { orderId: order.id },
      'url amount { amount }',
    );
    await shop.payAt(link);
    return link.amount.amount;
  }
  const lastMail = async () => (await shop.mailsFor(order)).at(-1).text.replace(/\s+/g, ' ');
  expect(await unpaid()).toEqual(['2027-03-01 1125', '2027-05-11 937.5', '2027-06-10 937.5']);

  await site.advanceTo('2027-03-01T12:00Z');
  expect(await lastMail()).toContain('1,125.00');
  expect(await payNext()).toBe('1125.00');

  // One more bag and a later start, when the early price has ended for others.
  await site.advanceTo('2027-04-01T12:00Z');
  expect((await shop.quote(trip)).totalPrice.amount).toBe('2000.00');
  const { bookings, participants } = await shop.read(order, 'bookings { id } participants { id }');
  const departureId = trip.departures[1].id;
  const input = {
    orderId: order.id,
    quantities: [{ bookingId: bookings[1].id, quantity: 4 }],
    move: { departureId },
  };
  await shop.admin.call('changeOrder', { input });
  expect(await unpaid()).toEqual(['2027-05-14 962.5', '2027-06-13 962.5']);
  await site.advanceTo('2027-05-20T12:00Z');
  const due = await shop.admin.call('duePayments', {}, 'dueOn isOverdue');
  expect(due).toEqual([
    { dueOn: '2027-05-14', isOverdue: true },
    { dueOn: '2027-06-13', isOverdue: false },
  ]);
  expect([await payNext(), await payNext(), await unpaid()]).toEqual(['962.50', '962.50', []]);

  // Bo is reminded of his answer, and Anna signs on the page.
  await site.advanceTo('2027-07-06T12:00Z');
  expect(await lastMail()).toContain(`${order.publicUrl}/participants`);
  const answer = { id: participants[1].id, input: { inputFields: [{ id: 'diet', value: 'All' }] } };
  await shop.admin.call('updateParticipant', answer);
  await shop.admin.call('updateTrip', {
    id: trip.id,
    input: { termsAndConditions: 'Newer terms.' },
  });
  const page = await visit(`${order.publicUrl}/waiver`);
  await visit(`${order.publicUrl}/waiver`, {
    ...page.hidden,
    participantId: participants[0].id,
    [`${participants[0].id}.signedBy`]: 'Anna Berg',
  });

  await site.advanceTo('2027-07-13T07:50Z');
  const guide = await member(shop, ['GUIDE']);
  const { parties } = await guide.call(
    'manifest',
    { departureId },
    'parties { guests { products answers { value } } }',
  );
  expect(parties[0].guests).toEqual([
    { products: ['Trek', '4 × Bag'], answers: [{ value: 'Vegan' }] },
    { products: ['Trek'], answers: [{ value: 'All' }] },
  ]);
  const scan = await guide.call(
    'checkInGuests',
    { input: { departureId, code: order.code } },
    'outcome guests { needsWaiver }',
  );
  expect(scan).toEqual({
    outcome: 'ADMITTED',
    guests: [{ needsWaiver: false }, { needsWaiver: true }],
  });
  expect(await shop.read(order, 'acceptedTerms { text acceptedBy }')).toEqual({
    acceptedTerms: { text: 'Bring insurance.', acceptedBy: 'Anna Berg' },
  });

  expect(await closeMonth(shop, '2027-07-01', '2027-07-31')).toMatchObject({
    earned: 3800,
    payments: 0,
    balances: { MONEY_AT_PROVIDERS: 3800, SALES: -3800 },
  });
  expect(await summaryOf(shop, { to: '2027-06-30' })).toMatchObject({
    earned: 0,
    owedForTrips: 3800,
  });
});
