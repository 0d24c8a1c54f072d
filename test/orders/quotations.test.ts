import { address, DAY } from '../automations/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { buyer, change, PARTS, step } from './steps.ts';

const ask = (shop, input) =>
  shop.visitor.call(
    'requestQuotation',
    { input: { client: buyer(address()), ...input } },
    'id code status contact { email }',
  );

const propose = (shop, { id }, terms = {}) =>
  shop.admin.call('proposeQuotation', {
    id,
    input: { price: '250', expiresAt: '2027-01-20T12:00:00Z', ...terms },
  });

const accept = (shop, quotation) => step(shop, 'acceptQuotation', quotation);

test('an accepted quotation is one order at its price, with a mail each step', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 5 });
  const quotation = await ask(shop, { selection: shop.selection(trip, { adults: 3 }) });
  expect((await failure(accept(shop, quotation))).code).toBe('INVALID_STATUS');
  await shop.admin.call('processQuotation', { id: quotation.id });
  await propose(shop, quotation);
  expect(await shop.remaining(trip)).toBe(5);

  const orders = await Promise.all([1, 2, 3].map(() => accept(shop, quotation)));
  expect(orders).toMatchObject(Array(3).fill({ id: orders[0].id, total: { amount: '250.00' } }));
  expect([await shop.count('Order'), await shop.remaining(trip)]).toEqual([1, 2]);
  expect(await shop.admin.call('quotation', { id: quotation.id }, 'status orderId')).toEqual({
    status: 'FULFILLED',
    orderId: orders[0].id,
  });
  const mails = (await shop.mailsFor(quotation)).filter((it) => /^Quotation/.test(it.subject));
  expect(mails).toHaveLength(4);
  expect(new Set(mails.map(({ subject }) => subject)).size).toBe(4);
  expect(mails.filter(({ text }) => text.includes('EUR 250.00'))).toHaveLength(2);

  const larger = await change(shop, 'addParticipant', orders[0], { type: 'ADULT' }, PARTS);
  expect([larger.total.amount, await shop.remaining(trip)]).toEqual(['250.00', 1]);
});

test('a quotation that has expired must be proposed again', async ({ shop, site }) => {
  const quotation = await ask(shop, { request: 'A wedding on a glacier' });
  expect((await failure(propose(shop, quotation))).field).toBe('title');
  await propose(shop, quotation, { title: 'Wedding' });
  await site.advance(6 * DAY);
  expect((await failure(accept(shop, quotation))).message).toMatch(/has expired/);
  expect((await failure(propose(shop, quotation))).field).toBe('expiresAt');
  await propose(shop, quotation, { price: '300', expiresAt: '2027-02-01T00:00:00Z' });
  expect((await accept(shop, quotation)).bookings).toMatchObject([
    { productName: 'Wedding', total: { amount: '300.00' } },
  ]);
});

test('a quotation stays open when its trip is full, until it is rejected', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  const quotation = await ask(shop, { selection: shop.selection(trip) });
  await propose(shop, quotation);
  await shop.book(trip);
  expect((await failure(accept(shop, quotation))).code).toBe('SOLD_OUT');
  await shop.admin.call('rejectQuotation', { id: quotation.id, reason: 'We are full' });
  expect((await failure(propose(shop, quotation))).code).toBe('INVALID_STATUS');
  const mails = await shop.mailsFor(quotation);
  expect(mails.filter(({ text }) => text.includes('We are full'))).toHaveLength(1);
});

test("a sandbox key's quotation mails nobody", async ({ shop }) => {
  const rehearsal = await ask(
    { visitor: await shop.key({ environment: 'SANDBOX' }) },
    { request: 'A day out' },
  );
  const live = await ask(shop, { request: 'A day out' });
  expect([(await shop.mailsFor(rehearsal)).length, (await shop.mailsFor(live)).length]).toEqual([
    0, 1,
  ]);
});
