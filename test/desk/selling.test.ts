import { holderOf, member } from '../access/people.ts';
import { download, readPdf, visit } from '../pages/reading.ts';
import { FLEXIBLE, read, reseller, tripWith } from '../partners/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';
import { CASH, deskInput, sellAtDesk, WALK_IN } from './steps.ts';

test('an agent finds, prices and sells a departure that has left', async ({ shop, site }) => {
  const trip = await shop.trip({ departures: [{ startsAt: '2027-01-16T09:00' }] });
  const agent = await shop.key({ role: 'AGENT' });
  site.setTime(new Date('2027-01-16T09:10:00Z'));
  const found = await agent.call(
    'trip',
    { slug: trip.slug },
    'departures(from: "2027-01-16") { id }',
  );
  expect(found.departures).toEqual([{ id: trip.departures[0].id }]);

  const wish = { walkIn: WALK_IN, payment: CASH };
  const fields = 'total { amount } balance { amount } isAllowed brokenRules { rule }';
  expect(await agent.call('previewOrder', { input: deskInput(shop, trip, wish) }, fields)).toEqual({
    total: { amount: '100.00' },
    balance: { amount: '0.00' },
    isAllowed: false,
    brokenRules: [{ rule: 'NOT_DEPARTED' }],
  });
  expect(
    await sellAtDesk(shop, trip, { ...wish, override: ['NOT_DEPARTED'] }, agent),
  ).toMatchObject({ status: 'CONFIRMED', paid: { amount: '100.00' } });
});

test('a sale that is paid at once has no link, and its one mail asks for nothing', async ({
  shop,
}) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const client = { ...WALK_IN, email: 'paid@example.com' };
  const order = await sellAtDesk(shop, trip, { client, payment: CASH });
  expect(order).toMatchObject({
    status: 'CONFIRMED',
    balance: { amount: '0.00' },
    paymentLink: null,
  });
  const mails = await shop.mailsFor(order);
  expect(mails.map((it) => it.subject)).toEqual([expect.stringContaining('is confirmed')]);
  expect(mails[0].text).toMatch(/Paid: EUR\s100\.00/);
  expect(mails[0].text).not.toContain('Balance due');
});

test('nor does the confirmation of what a gift certificate has paid', async ({ shop }) => {
  const input = { amount: '200', client: { ...WALK_IN, email: 'giver@example.com' } };
  const gift = await shop.admin.call('buyGiftCertificate', { input });
  await shop.pay(gift, '200');
  const { code } = (await shop.read(gift, 'giftCertificate { code }')).giftCertificate;
  const order = await shop.book(await shop.trip(), {}, { giftCertificateCode: code });
  const [{ text }] = await shop.mailsFor(order);
  expect(text).toMatch(/Paid: EUR\s100\.00/);
  expect(text).not.toContain('Balance due');
});

test('sale and payment are all or nothing, and happen once', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  const tooMuch = { walkIn: WALK_IN, payment: { amount: '100.01' } };
  expect(await failure(sellAtDesk(shop, trip, tooMuch))).toMatchObject({ field: 'payment.amount' });
  expect([await shop.count('Order'), await shop.count('Client')]).toEqual([0, 0]);

  const wish = { walkIn: WALK_IN, payment: CASH, idempotencyKey: 'till-1' };
  expect(await race(4, () => sellAtDesk(shop, trip, wish))).toEqual({ OK: 4 });
  for (const table of ['Order', 'Client', 'Payment']) expect(await shop.count(table)).toBe(1);
  const other = sellAtDesk(shop, trip, { ...wish, payment: { amount: '5' } });
  expect((await failure(other)).code).toBe('IDEMPOTENCY_CONFLICT');
});

test('with a deposit, the deposit is what is taken', async ({ shop }) => {
  const trip = await shop.trip({ depositPercent: '30' });
  const wish = { walkIn: WALK_IN, payment: CASH, paymentIntention: 'PAY_DEPOSIT' };
  expect((await sellAtDesk(shop, trip, wish)).paid.amount).toBe('30.00');
});

test('only staff sell with no address, for a partner or with a payment', async ({ shop }) => {
  const trip = await shop.trip();
  const client = { ...WALK_IN, email: 'guest@example.com' };
  const refusal = (wish, as = shop.visitor) => failure(sellAtDesk(shop, trip, wish, as));
  const { partnerId } = await reseller(shop);
  for (const wish of [{ walkIn: WALK_IN }, { partnerId }, { client, payment: CASH }])
    expect((await refusal(wish)).code).toBe('NOT_AUTHORIZED');
  expect((await refusal({})).message).toBe('client: is required.');
  const placeholder = { ...client, email: 'me@no-address.invalid' };
  expect((await refusal({ client: placeholder })).field).toBe('client.email');
  const clerk = await holderOf(shop, ['browse', 'createOrder', 'manageOrders']);
  expect((await refusal({ client, payment: CASH }, clerk)).code).toBe('NOT_AUTHORIZED');
  expect((await refusal({ client, walkIn: WALK_IN }, shop.admin)).field).toBe('client');
});

test('walk-ins are clients apart, get no mail and show no placeholder', async ({ shop, site }) => {
  const hook = await shop.action({
    webhook: { url: `${site.receiver.url}/walk-in`, secret: 'hush' },
  });
  const trip = await tripWith(shop, FLEXIBLE);
  const one = await sellAtDesk(shop, trip, { walkIn: WALK_IN, payment: CASH });
  const two = await sellAtDesk(shop, trip, { walkIn: WALK_IN });
  expect(one.client.id).not.toBe(two.client.id);
  expect([one.contact.hasEmail, one.client.hasEmail]).toEqual([false, false]);
  const guide = await member(shop, ['GUIDE']);
  expect((await guide.call('order', { id: one.id }, 'contact { hasEmail }')).contact.hasEmail).toBe(
    false,
  );

  expect(await shop.deliveriesOf(hook)).toHaveLength(2);
  expect(site.receiver.at('/walk-in')[0].json.context.order.client.hasEmail).toBe(false);
  expect(await shop.count('Delivery', `channel = 'EMAIL' AND "orderId" IS NOT NULL`)).toBe(0);

  const changes = await visit(`${one.publicUrl}/changes`);
  expect(changes.text).toContain('We have no email address for this booking.');
  const shown = [
    changes.html,
    (await visit(one.publicUrl)).html,
    (await visit(one.voucherUrl)).html,
    (await readPdf(await download(`${one.publicUrl}/overview.pdf`))).text,
    await shop.admin.call('exportClients', {}, ''),
    await shop.admin.call('exportPassengers', { departureId: trip.departures[0].id }, ''),
    JSON.stringify(await shop.admin.call('exportPersonalData', { email: one.contact.email }, '')),
  ];
  for (const text of shown) expect(text).not.toContain('.invalid');
  expect(shown.at(-1)).toContain(one.code);
});

test("an address that comes later makes the order that address's client's", async ({ shop }) => {
  const trip = await shop.trip();
  const known = await sellAtDesk(shop, trip, {
    client: { ...WALK_IN, email: 'known@example.com' },
  });
  const give = async (email) => {
    const { id } = await sellAtDesk(shop, trip, { walkIn: WALK_IN });
    const input = { contact: { ...WALK_IN, email } };
    return shop.admin.call('updateOrder', { id, input }, 'contact { email } client { id email }');
  };
  expect((await give('Known@example.com')).client.id).toBe(known.client.id);
  const fresh = await give('fresh@example.com');
  expect(fresh.client.email).toBe('fresh@example.com');
  expect(await shop.count('Client')).toBe(2);

  const third = await sellAtDesk(shop, trip, { walkIn: WALK_IN });
  await shop.admin.call('updateClient', { id: third.client.id, input: { email: 'c@example.com' } });
  expect((await shop.read(third)).contact.email).toBe('c@example.com');
});

test('a sale for a partner is on its account at its net price', async ({ shop, site }) => {
  await shop.useSandbox();
  const [trip, other] = [await tripWith(shop), await tripWith(shop)];
  const partner = await reseller(shop, { tripIds: [trip.id] });
  const { partnerId } = partner;
  const agent = await shop.key({ role: 'AGENT' });
  expect(await agent.call('deskPartners', { tripId: trip.id })).toEqual([{ id: partnerId }]);
  expect(await agent.call('deskPartners', { tripId: other.id })).toEqual([]);

  const wish = { partnerId, participants: [{ type: 'ADULT', name: 'Hotel Guest' }] };
  const input = deskInput(shop, trip, wish);
  expect((await agent.call('previewOrder', { input }, 'total { amount }')).total.amount).toBe(
    '70.00',
  );
  const order = await sellAtDesk(shop, trip, wish, agent);
  expect(order).toMatchObject({
    status: 'CONFIRMED',
    total: { amount: '70.00' },
    paymentLink: null,
  });
  await site.settle();
  expect(await read(partner, { bookingId: order.id }, 'status guests { name }')).toEqual({
    status: 'COMPLETED',
    guests: [{ name: 'Hotel Guest' }],
  });
  const july = { input: { from: '2027-07-01', to: '2027-07-31' } };
  const statement = await partner.call('partnerStatement', july, 'totals { balance { amount } }');
  expect(statement.totals).toEqual([{ balance: { amount: '70.00' } }]);

  expect((await failure(sellAtDesk(shop, other, wish))).field).toBe('partnerId');
  expect((await failure(sellAtDesk(shop, trip, { partnerId }))).field).toBe('participants[0].name');
});
