import { expect } from '../support/fixtures.ts';
import { card, choose, press, sees, submit, test } from './steps.ts';

test('an owner sets up a trip, and it can be booked', async ({ shop, open }) => {
  const page = await open('ADMIN', '/trips');
  const dialog = page.getByRole('dialog');
  await press(page, 'Add a trip');
  await dialog.getByLabel('Name', { exact: true }).fill('Jökull & Sea');
  await dialog.getByLabel('Price for an adult').fill('89,50');
  await dialog.getByLabel('Places on each').fill('12');
  await dialog.getByLabel('Saturday').check();
  await submit(dialog, 'Add');
  await sees(card(page, 'Schedule'), /09:00 Saturday.*12.*Sat,? 16 Jan Sat,? 23 Jan/);

  await page.getByRole('link', { name: 'Prices and terms' }).click();
  await press(page, 'Add a deadline');
  await submit(dialog, 'Add');
  await sees(card(page, 'If the guest cancels'), /24 hours before 100%/);

  const fields = 'id departures(from: "2027-01-23") { id remaining } products { id }';
  const trip = await shop.visitor.call('trip', { slug: 'jokull-sea' }, fields);
  expect(trip.departures[0].remaining).toBe(12);
  const order = await shop.book(
    trip,
    { children: 1 },
    { fields: 'cancellation { refund { amount } isAllowed } total { amount }' },
  );
  expect(order).toMatchObject({ total: { amount: '179.00' }, cancellation: { isAllowed: true } });
});

test('editing one price or question keeps all that the screen does not show', async ({
  shop,
  open,
}) => {
  const rates = [
    { paxType: 'ADULT', price: '100', minimumSellingPrice: '90', netPrice: '70', minDaysAhead: 3 },
    { paxType: 'ADULT', price: '120', currency: 'USD', timeFrom: '08:00', timeTo: '10:00' },
    { basis: 'PER_GROUP', price: '250', party: [{ paxType: 'ADULT', min: 2, max: 2 }] },
  ];
  const translations = [{ language: 'de', name: 'Größe' }];
  const inputFields = [
    { id: 'size', name: 'Size', dataType: 'INTEGER', level: 'ALL_CUSTOMER', min: 30, translations },
  ];
  const terms = {
    inputFields,
    ticketType: 'BARCODE',
    rescheduleMinutesBefore: 90,
    refundTiers: [{ minutesBefore: 100, refundPercent: '50' }],
  };
  const trip = await shop.trip({ products: [{ name: 'Ticket', rates, terms }] });
  const [{ id }] = trip.products[0].variants;
  const own = { variantId: id, departureId: trip.departures[0].id, rates: [{ price: '77' }] };
  await shop.admin.call('setRates', { input: own });
  const read = async () =>
    JSON.stringify(
      await shop.admin.call(
        'variant',
        { id },
        `rates { departureId basis price { amount currency } netPrice { amount } timeTo minDaysAhead
          minimumSellingPrice { amount } party { max } }
        terms { ticketType reschedulePolicy { reschedulableUpToInMinutes }
          cancellationPolicy { refundTiers { minutesBefore } }
          inputFields { fieldId name min translations { name } } }`,
      ),
    );
  const parts = (json) => json.split(/[{}[\],]/).sort();
  const before = await read();

  const page = await open('ADMIN', `/trips/${trip.id}/variants/${id}`);
  const dialog = await choose(page, 'Edit', 'Actions for price 1');
  await dialog.getByLabel('Price', { exact: true }).fill('105');
  await submit(dialog, 'Save');
  await choose(page, 'Edit', 'Actions for question 1');
  await dialog.getByLabel('Question').fill('Shoe size');
  await submit(dialog, 'Save');
  expect(parts(await read())).toEqual(
    parts(before.replace('"100.00"', '"105.00"').replace('"Size"', '"Shoe size"')),
  );
});
