import { onTestFinished } from 'vitest';
import { runChecks } from '../../src/domain/consistency/check.ts';
import { HOLD_CHECKS } from '../../src/domain/consistency/hold-checks.ts';
import { PLACE_CHECKS } from '../../src/domain/consistency/place-checks.ts';
import { readSettings } from '../../src/platform/config/settings.ts';
import { openServices } from '../../src/server/open-services.ts';
import { Teardown } from '../../src/server/teardown.ts';
import { items, Octo, optionOf } from '../octo/client.ts';
import { DAYS, partnerKey, refunding, tour } from '../octo/set-up.ts';
import { visit } from '../pages/reading.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const FIELDS =
  'id publicUrl voucherUrl total { amount } bookings { id quantity } participants { id }';

async function withBags(shop, rates = [{ price: '10' }]) {
  const supplier = await shop.create('Supplier', { name: 'Porter', email: 'porter@example.com' });
  const bag = {
    name: 'Bag',
    position: 1,
    capacity: 6,
    maxQuantity: 4,
    supplierId: supplier.id,
    rates,
  };
  const trip = await tour(shop, {
    terms: refunding([7, 100]),
    groups: [{ name: 'Extras', products: [bag] }],
  });
  const [ticket, { id: productId, variants }] = trip.products;
  const book = (quantity, more = {}) =>
    shop.book(
      trip,
      { adults: 2, items: [{ productId: ticket.id }, { productId, quantity }] },
      { fields: FIELDS, ...more },
    );
  return { trip, supplier, book, productId, extraId: variants[0].id };
}

const change = (shop, { id }, input) =>
  shop.admin.call('changeOrder', { input: { orderId: id, ...input } }, FIELDS);

test('pieces are priced and counted whatever the party, also after changes', async ({
  shop,
  site,
}) => {
  const { trip, book, productId } = await withBags(shop);
  const order = await book(3);
  expect(order).toMatchObject({
    total: { amount: '230.00' },
    bookings: [{ quantity: null }, { quantity: 3 }],
  });
  expect(await failure(book(5))).toMatchObject({ rule: 'QUANTITY' });
  expect(await failure(book(4))).toMatchObject({ code: 'SOLD_OUT' });
  expect(await shop.remaining(trip)).toBe(3);

  const having = (quantity) => ({ quantities: [{ bookingId: order.bookings[1].id, quantity }] });
  expect((await change(shop, order, { addParticipants: [{ type: 'CHILD' }] })).total.amount).toBe(
    '280.00',
  );
  expect((await change(shop, order, having(2))).total.amount).toBe('270.00');
  expect(
    await failure(change(shop, order, { addBookings: [{ productId, quantity: 3 }] })),
  ).toMatchObject({ rule: 'QUANTITY' });
  await book(4);
  expect(await failure(change(shop, order, having(3)))).toMatchObject({ code: 'SOLD_OUT' });
  const moved = await change(shop, order, {
    move: { departureId: trip.departures[1].id, reprice: true },
  });
  expect(moved).toMatchObject({ total: { amount: '270.00' }, bookings: [{}, { quantity: 2 }] });
  expect(
    await site.sql('SELECT places FROM "Hold" WHERE "orderId" = $1 ORDER BY 1', [order.id]),
  ).toEqual([2, 3, 3].map((places) => ({ places })));
  const teardown = new Teardown();
  onTestFinished(() => teardown.run());
  const { services } = await openServices(readSettings(site.env), teardown, { clock: site.clock });
  expect(await runChecks(services, { ...PLACE_CHECKS, ...HOLD_CHECKS })).toEqual([]);
});

test('only an extra with a maxQuantity has a quantity, and a draft keeps it', async ({ shop }) => {
  const { trip, book } = await withBags(shop, [{ basis: 'PER_BOOKING', price: '10' }]);
  const two = { items: [{ productId: trip.products[0].id, quantity: 2 }] };
  expect(await failure(shop.book(trip, two))).toMatchObject({
    field: 'selection.items[0].quantity',
  });
  expect(
    await failure(shop.trip({ products: [{ name: 'Ticket', maxQuantity: 2 }] })),
  ).toMatchObject({ field: 'products[0].maxQuantity' });
  const { id } = await book(3, { as: shop.admin, status: 'DRAFT' });
  expect((await shop.admin.call('checkOutOrder', { id }, FIELDS)).total.amount).toBe('230.00');
});

test('pages, invoices, the manifest, suppliers and REST tell the quantity', async ({ shop }) => {
  const { trip, supplier, book, productId } = await withBags(shop);
  const order = await book(3);
  expect((await visit(order.publicUrl)).text).toContain('3 × Bag');
  expect((await visit(order.voucherUrl)).text.match(/3 × Bag/g)).toHaveLength(1);
  const invoice = await shop.admin.call(
    'issueInvoice',
    { input: { orderId: order.id } },
    'lines { description }',
  );
  expect(invoice.lines[1].description).toMatch(/Bag × 3$/);

  const departureId = trip.departures[0].id;
  const manifest = await shop.admin.call(
    'manifest',
    { departureId },
    'parties { guests { products } } totals { products { name count } }',
  );
  expect(manifest.parties[0].guests.map((it) => it.products)).toEqual([
    ['Ticket', '3 × Bag'],
    ['Ticket'],
  ]);
  expect(manifest.totals.products[0]).toEqual({ name: 'Bag', count: 3 });
  const input = { supplierId: supplier.id, from: '2027-07-10', to: '2027-07-10' };
  expect((await shop.admin.call('supplierReport', { input }, 'rows { quantity }')).rows).toEqual([
    { quantity: 3 },
  ]);

  const products = [{ productId: trip.products[0].id }, { productId, quantity: 2 }];
  const { body } = await new Rest(await shop.key()).send(
    'POST',
    `/trips/${trip.slug}/availability`,
    { departureId, adults: 1, products },
  );
  expect(body).toMatchObject({ totalPrice: 120, lineItems: [{ quantity: null }, { quantity: 2 }] });
});

test('a reseller names an extra once for each piece', async ({ shop }) => {
  const { trip, extraId } = await withBags(shop);
  const octo = new Octo(await partnerKey(shop), 'octo/pricing, octo/extras');
  const [option] = (await octo.get(`/products/${trip.id}`)).options;
  expect(option.extras[0].restrictions.maxQuantity).toBe(4);
  const asked = { units: [{ id: 'ADULT', quantity: 2 }], extras: [{ id: extraId, quantity: 3 }] };
  const [slot] = await octo.post('/availability', { ...optionOf(trip), ...DAYS, ...asked });
  expect([slot.pricing.retail, slot.extraPricing[0].retail]).toEqual([23000, 1000]);

  const bags = (count) => ({ extraItems: Array(count).fill({ extraId }) });
  const prices = (it) => [it.pricing.retail, ...it.extraItems.map(({ pricing }) => pricing.retail)];
  const held = await octo.hold(trip, { unitItems: items('ADULT', 'ADULT'), ...bags(2) });
  await octo.update(held, { availabilityId: trip.departures[1].id });
  expect(prices(await octo.confirm(held))).toEqual([22000, 1000, 1000]);
  expect(prices(await octo.update(held, bags(3)))).toEqual([23000, 1000, 1000, 1000]);
  expect(prices(await octo.update(held, { unitItems: items('ADULT') }))).toEqual([
    13000, 1000, 1000, 1000,
  ]);
  await expect(octo.update(held, bags(5))).rejects.toThrow(/at most 4/);
  expect(prices(await octo.update(held, bags(1)))).toEqual([11000, 1000]);
});
