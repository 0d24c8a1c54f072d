import { expect, test } from '../support/fixtures.ts';
import { boughtGift, download, MARKUP, readPdf, visit } from './reading.ts';

const NAMES = ['Þórður Ævarsson', 'Łucja Żółć', 'Γιώργος Παπάς', 'Юлия Щербак', MARKUP];
const INVOICE = 'id number pdfUrl';

const pdfAt = async (url) => readPdf(await download(url));
const bill = (shop, order, more = {}) =>
  shop.admin.call('issueInvoice', { input: { orderId: order.id, ...more } }, INVOICE);

/** An order with one of each of these products. */
async function orderOf(shop, products, more = {}) {
  const trip = await shop.trip({ products });
  return shop.book(trip, { items: trip.products.map(({ id }) => ({ productId: id })) }, more);
}

test('an invoice has all that the books need, and never changes', async ({ site }) => {
  const shop = await site.shop({ address: 'Hafnarstræti 1, Ísafjörður', taxId: '550101-2340' });
  const vat = await shop.create('TaxRate', { name: 'VAT', percent: '11' });
  const product = (name, price, taxRateId?) => ({ name, taxRateId, rates: [{ price }] });
  const order = await orderOf(
    shop,
    [product('Walk', '111', vat.id), product('Boat', '222', vat.id), product('Permit', '10')],
    { client: { firstName: 'Łucja', lastName: 'Щербак' }, customerReference: 'PO-77' },
  );
  const invoice = await bill(shop, order, { dueOn: '2027-02-01' });
  const file = await download(invoice.pdfUrl);
  const { text } = await readPdf(file);
  for (const part of [
    'Invoice INV-000001',
    'Hafnarstræti 1, Ísafjörður Tax ID 550101-2340',
    'Łucja Щербак',
    'Date 15 January 2027 Date of service 10 July 2027 Due 1 February 2027 Fiscal sequence 000001',
    'Your reference PO-77',
    'Glacier walk, 10 July 2027: Boat Adult: 1 × EUR 200.00 11% EUR 200.00 EUR 222.00',
    'Before tax EUR 310.00 Tax EUR 33.00 Total EUR 343.00',
    'VAT 11% EUR 300.00 EUR 33.00 EUR 333.00',
    'No tax EUR 10.00 EUR 0.00 EUR 10.00',
  ]) {
    expect(text).toContain(part);
  }

  const input = { invoiceId: invoice.id };
  const credit = await shop.admin.call('issueCreditNote', { input }, INVOICE);
  expect((await pdfAt(credit.pdfUrl)).text).toMatch(
    /Credit note CN-000002.*Credits invoice INV-000001.*Total EUR -343.00/,
  );
  await shop.admin.call('updateWorkspace', { input: { name: 'Firðir', language: 'is' } });
  await shop.cancel(order);
  site.setTime('2027-03-01T00:00:00Z');
  expect((await download(invoice.pdfUrl)).equals(file)).toBe(true);

  expect((await visit(`${order.publicUrl}/payments`)).html).toContain(credit.pdfUrl);
  const other = await shop.book(await shop.trip());
  expect((await visit(`${other.publicUrl}/invoices/${invoice.id}`)).status).toBe(404);
});

test('many lines and long text flow over pages, and none is lost', async ({ shop }) => {
  const names = Array.from(
    { length: 40 },
    (_, i) => `Item ${i} ${'with a long name '.repeat(5)}end`,
  );
  const order = await orderOf(
    shop,
    names.map((name) => ({ name, rates: [{ price: '1' }] })),
  );
  const note = Array.from({ length: 90 }, (_, i) => `Term ${i}.`);
  const { pages, text } = await pdfAt((await bill(shop, order, { note: note.join('\n') })).pdfUrl);
  expect(pages.length).toBeGreaterThan(3);
  for (const part of [...names, ...note, 'Total EUR 40.00']) expect(text).toContain(part);
  expect(pages[1]).toMatch(new RegExp(`^Description.* 2/${pages.length}$`));
  const overview = await pdfAt(`${order.publicUrl}/overview.pdf`);
  for (const name of names) expect(overview.text).toContain(name);
});

test.for([
  ['en', 'Booking overview', 'Invoice INV-000001', 'Gift certificate EUR 60.00'],
  ['is', 'Yfirlit bókunar', 'Reikningur INV-000001', 'Gjafabréf EUR 60,00'],
])('the managed mails attach their PDFs, in %s', async ([language, ...titles], { site }) => {
  const shop = await site.shop({ language });
  const participants = NAMES.map((name) => ({ type: 'ADULT', name }));
  const order = await shop.book(await shop.trip(), { adults: NAMES.length }, { participants });
  const invoice = await bill(shop, order);
  const actions = await shop.admin.call('actions', {}, 'id name');
  for (const [name, more] of [['Order Overview'], ['Invoice', { invoiceId: invoice.id }]]) {
    const actionId = actions.find((it) => it.name === name).id;
    await shop.admin.call('runAction', { input: { actionId, orderId: order.id, ...more } });
  }
  const client = { firstName: 'Anna', lastName: 'Berg', email: order.contact.email };
  const gift = await boughtGift(shop, { client, recipientName: NAMES[2], message: MARKUP });

  const files = (await shop.mailsFor(order)).flatMap(({ attachments }) => attachments);
  const attached = async (name) =>
    (await readPdf(files.find(({ filename }) => filename.match(name)).content)).text;
  const overview = await attached(`${order.code}.pdf`);
  for (const part of [titles[0], ...NAMES]) expect(overview).toContain(part);
  expect(await attached('INV-000001.pdf')).toContain(titles[1]);
  const certificate = await attached('gift-');
  for (const part of [titles[2], NAMES[2], MARKUP, gift.code]) expect(certificate).toContain(part);
});

test('a gift certificate can be fetched only while it is paid for', async ({ shop }) => {
  await shop.useSandbox();
  const { order, code } = await boughtGift(shop);
  const url = `${order.publicUrl}/gift-certificate.pdf`;
  expect((await visit(order.publicUrl)).html).toContain(url);
  expect((await pdfAt(url)).text).toContain(code);
  await shop.cancel(order);
  expect((await visit(url)).status).toBe(404);

  const client = { firstName: 'Jón', lastName: 'Berg', email: 'jon@example.com' };
  const input = { amount: '60', client };
  const unpaid = await shop.visitor.call('buyGiftCertificate', { input }, 'publicUrl');
  expect((await visit(`${unpaid.publicUrl}/gift-certificate.pdf`)).status).toBe(404);
});
