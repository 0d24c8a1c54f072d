import { expect, test } from '../support/fixtures.ts';
import { BUYER, MARKUP, visit } from './reading.ts';

async function requested(shop, wish = { request: MARKUP }) {
  const input = { client: BUYER, ...wish };
  const { id, publicUrl: url } = await shop.visitor.call(
    'requestQuotation',
    { input },
    'id publicUrl',
  );
  const terms = { price: '900', title: 'Private tour', expiresAt: '2027-01-16T12:00:00Z' };
  const propose = (more = {}) =>
    shop.admin.call('proposeQuotation', { id, input: { ...terms, ...more } });
  return { url, propose, answer: ({ hidden }, answer) => visit(url, { ...hidden, answer }) };
}

test("accepting leads to the order's page, also a second time", async ({ shop }) => {
  const selection = shop.selection(await shop.trip(), { adults: 2 });
  const { url, propose, answer } = await requested(shop, { selection, request: MARKUP });
  expect(await visit(url)).toMatchObject({ buttons: [], text: expect.stringContaining(MARKUP) });
  await propose();
  const seen = await visit(url);
  expect(seen.text).toMatch(/10 July 2027.*2 × Adult.*Ticket.*EUR 900.00/);
  expect(seen.buttons).toEqual(['Accept for EUR 900.00', 'Decline']);

  const { location } = await answer(seen, 'accept');
  expect((await visit(location)).text).toContain('Total EUR 900.00');
  expect((await answer(seen, 'accept')).location).toBe(location);
  expect((await visit(url)).html).toContain(location);
  expect(await shop.count('Order')).toBe(1);
});

test.for([{ price: '950' }, { title: 'Shorter tour' }, { note: 'No lunch.' }])(
  'a proposal that changed to %o is shown, not accepted',
  async (change, { shop }) => {
    const { url, propose, answer } = await requested(shop);
    await propose();
    const seen = await visit(url);
    await propose(change);
    const again = await answer(seen, 'accept');
    expect(again.status).toBe(409);
    expect(again.text).toContain('changed after you opened it');
    expect(again.text).toContain(Object.values(change)[0]);
    expect(await shop.count('Order')).toBe(0);
    expect((await answer(again, 'accept')).location).toContain('/orders/');
  },
);

test('a declined, sold-out or expired proposal makes no order', async ({ site, shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  const { url, propose, answer } = await requested(shop, { selection: shop.selection(trip) });
  await propose();
  const seen = await visit(url);
  await shop.book(trip);
  expect((await answer(seen, 'accept')).text).toContain('can no longer be booked');
  await answer(seen, 'decline');
  expect((await answer(seen, 'accept')).text).toContain('has been declined');

  const late = await requested(shop);
  await late.propose();
  const before = await visit(late.url);
  site.setTime('2027-01-17T00:00:00Z');
  const after = await late.answer(before, 'accept');
  expect(after).toMatchObject({ buttons: [], text: expect.stringContaining('has expired') });
  expect(await shop.count('Order')).toBe(1);
});
