import { adjust, amend, boatAndLunch, book, cancel } from '../changes/steps.ts';
import { change, step } from '../orders/steps.ts';
import { download, readPdf } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const SELLER = { address: 'Pier 1, Húsavík', taxId: 'IS123456', autoInvoice: true };

async function papersOf(shop, order) {
  await shop.site.settle();
  const fields = 'invoices { id pdfUrl total { amount } tax { amount } lines { suppliedOn } }';
  return (await shop.read(order, fields)).invoices;
}

const totalsOf = async (shop, order) => (await papersOf(shop, order)).map((it) => it.total.amount);

test("it is off at first, and needs the seller's details", async ({ shop }) => {
  expect(await papersOf(shop, await shop.book(await shop.trip()))).toEqual([]);
  const update = (input) => shop.admin.call('updateWorkspace', { input });
  expect((await failure(update({ autoInvoice: true }))).field).toBe('address');
  await update(SELLER);
  expect((await failure(update({ taxId: null }))).field).toBe('taxId');
});

test('papers follow an order from its confirmation to its fee', async ({ site }) => {
  const shop = await site.shop(SELLER);
  await shop.useSandbox();
  const { trip, items } = await boatAndLunch(shop);
  const order = await book(shop, trip, { items });
  expect(await totalsOf(shop, order)).toEqual([]);
  for (const act of [
    () => shop.pay(order, '150'),
    () => change(shop, 'addParticipant', order, { type: 'ADULT' }),
    () => adjust(shop, order, '-33.33'),
    () => step(shop, 'removeBooking', order.bookings[1]),
    () => cancel(shop, order, { fee: '40' }),
  ]) {
    await act();
    await site.settle();
  }
  const papers = await papersOf(shop, order);
  const cents = (field) => papers.reduce((sum, it) => sum + Math.round(it[field].amount * 100), 0);
  expect(papers.slice(0, 3).map((it) => it.total.amount)).toEqual(['150.00', '150.00', '-33.33']);
  expect([cents('total'), cents('tax')]).toEqual([4000, 396]);
});

test('a move to another day replaces the invoice, as crediting it by hand does', async ({
  site,
}) => {
  const shop = await site.shop(SELLER);
  const departures = ['10', '20'].map((day) => ({ startsAt: `2027-07-${day}T09:00` }));
  const trip = await shop.trip({ departures });
  const order = await book(shop, trip);
  await site.settle();
  await amend(shop, order, { move: { departureId: trip.departures[1].id } });
  const papers = await papersOf(shop, order);
  expect(papers.map((it) => `${it.total.amount} ${it.lines[0].suppliedOn}`)).toEqual([
    '100.00 2027-07-10',
    '-100.00 2027-07-10',
    '100.00 2027-07-20',
  ]);
  const credit = (more) =>
    shop.admin.call('issueCreditNote', { input: { invoiceId: papers[2].id, ...more } });
  expect((await failure(credit({ amount: '5' }))).message).toContain('adjustOrder');
  await credit();
  expect((await totalsOf(shop, order)).slice(3)).toEqual(['-100.00', '100.00']);
});

test('an invoice tells what was sold, when, how many and at what net price', async ({ site }) => {
  const shop = await site.shop({ ...SELLER, invoiceNote: 'Pay to IS14 0159.' });
  await shop.create('PromoCode', { code: 'TEN', percentOff: '10' });
  const { trip } = await boatAndLunch(shop, { length: 3 });
  const order = await book(
    shop,
    trip,
    { adults: 2, children: 1, promoCode: 'TEN' },
    { client: { address: 'Elm Street 4, Leeds' } },
  );
  const { text } = await readPdf(await download((await papersOf(shop, order))[0].pdfUrl));
  for (const part of [
    'Pier 1, Húsavík Tax ID IS123456',
    'Elm Street 4, Leeds',
    'Date of service 10 July 2027',
    'Glacier walk, 10 – 12 July 2027: Boat × 3',
    'Adult: 2 × EUR 90.09 Child: 1 × EUR 90.09 Discount: 1 × EUR -27.03 11% EUR 243.24 EUR 270.00',
    'Pay to IS14 0159.',
  ])
    expect(text).toContain(part);
});
