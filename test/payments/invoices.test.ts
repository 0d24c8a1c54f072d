import { change, draft, PARTS, step } from '../orders/steps.ts';
import { reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

const INVOICE = `id number customerReference total { amount } tax { amount }
  lines { description total { amount } tax { amount } }`;

const bill = (shop, order, input = {}) => change(shop, 'issueInvoice', order, input, INVOICE);
const credit = (shop, { id }, input = {}) =>
  shop.admin.call('issueCreditNote', { input: { invoiceId: id, ...input } }, INVOICE);

/** The total and tax of the whole, and then of each line. */
const sums = (invoice) =>
  [invoice, ...invoice.lines].map(({ total, tax }) => `${total.amount} ${tax.amount}`);

/** Three lines of 10.00, with 19% included. */
async function taxedOrder(shop) {
  const { id } = await shop.create('TaxRate', { name: 'VAT', percent: '19', included: true });
  const rates = [{ price: '10' }];
  const products = ['A', 'B', 'C'].map((name) => ({ name, taxRateId: id, rates }));
  const trip = await shop.trip({ products });
  const items = trip.products.map((it) => ({ productId: it.id }));
  return shop.book(trip, { items }, { fields: PARTS, customerReference: 'PO-7' });
}

test('an invoice and its credit notes add up, line by line', async ({ shop }) => {
  const invoice = await bill(shop, await taxedOrder(shop));
  expect(invoice).toMatchObject({ number: 'INV-000001', customerReference: 'PO-7' });
  expect(sums(invoice)).toEqual(['30.00 4.80', '10.00 1.60', '10.00 1.60', '10.00 1.60']);
  const part = await credit(shop, invoice, { amount: '10' });
  expect(part).toMatchObject({ number: 'CN-000002', customerReference: 'PO-7' });
  expect(sums(part)).toEqual(['-10.00 -1.59', '-3.34 -0.53', '-3.33 -0.53', '-3.33 -0.53']);
  for (const amount of ['20.01', '0'])
    expect((await failure(credit(shop, invoice, { amount }))).field).toBe('amount');
  expect(sums(await credit(shop, invoice))[0]).toBe('-20.00 -3.21');
  expect((await failure(credit(shop, invoice))).code).toBe('INVALID_STATUS');
  expect((await failure(credit(shop, part))).code).toBe('NOT_FOUND');
});

test('a changed order is billed or credited for the difference', async ({ shop }) => {
  const order = await shop.book(await shop.trip(), { adults: 2 }, { fields: PARTS });
  const first = await bill(shop, order);
  await change(shop, 'addParticipant', order, { type: 'CHILD' });
  expect([...first.lines, ...(await bill(shop, order)).lines]).toMatchObject([
    { description: 'Glacier walk, 10 July 2027: Ticket × 2', total: { amount: '200.00' } },
    { description: 'Glacier walk, 10 July 2027: Ticket', total: { amount: '50.00' } },
  ]);
  await step(shop, 'removeParticipant', order.participants[0]);
  expect((await credit(shop, first, { onlyChanges: true })).total.amount).toBe('-100.00');
  expect((await failure(credit(shop, first, { onlyChanges: true }))).code).toBe('INVALID_STATUS');
  expect((await shop.read(order, `invoices { ${INVOICE} }`)).invoices[0]).toEqual(first);
});

test('numbers have no gaps, though invoices race and some roll back', async ({ shop, site }) => {
  await site.sql(`ALTER TABLE "Invoice" ADD CHECK (note IS DISTINCT FROM 'Fails')`);
  const trip = await shop.trip();
  const orders = await Promise.all(Array.from({ length: 9 }, () => shop.book(trip)));
  const outcomes = await race(18, (at) =>
    bill(shop, orders[at % 9], at % 3 ? {} : { note: 'Fails' }),
  );
  expect(outcomes).toEqual({ OK: 6, INVALID_STATUS: 6, INTERNAL_ERROR: 6 });
  const last = await bill(shop, orders[0]);
  expect(await race(4, () => credit(shop, last))).toEqual({ OK: 1, INVALID_STATUS: 3 });
  const { nodes } = await shop.admin.call('invoices', {}, 'nodes { fiscalSequence }');
  expect(nodes.map((it) => Number(it.fiscalSequence)).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test('the database lets nobody change or delete an invoice', async ({ shop, site }) => {
  const order = await taxedOrder(shop);
  const invoice = await bill(shop, order);
  for (const statement of ['UPDATE "Invoice" SET total = 1', 'DELETE FROM "Invoice"'])
    await expect(site.sql(statement)).rejects.toThrow();
  expect((await shop.read(order, `invoices { ${INVOICE} }`)).invoices).toEqual([invoice]);
});

test('a draft has no invoice, and a sandbox order takes no fiscal number', async ({ shop }) => {
  const trip = await shop.trip();
  expect((await failure(bill(shop, await draft(shop, trip)))).code).toBe('INVALID_STATUS');
  const trial = await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  expect((await bill(shop, trial)).number).toBe('TEST-INV-000001');
  expect((await bill(shop, await shop.book(trip))).number).toBe('INV-000001');
});

test("a partner's invoice is made out to its own name", async ({ shop }) => {
  const { bookingId: id } = await sell(await reseller(shop), await tripWith(shop));
  const { buyer } = await change(shop, 'issueInvoice', { id }, {}, 'buyer { name }');
  expect(buyer.name).toBe('Far Away');
});
