import { expect } from '../support/fixtures.ts';
import { card, choose, logIn, press, sees, submit, test, tonight } from './steps.ts';

test('an agent sells for cash by keyboard alone, and Enter twice sells once', async ({
  shop,
  open,
}) => {
  const trip = await tonight(shop);
  const page = await open('AGENT', '/orders/new');
  await page.getByLabel('Trip', { exact: true }).focus();
  const tabTo = async (label) => {
    const isThere = () =>
      page.getByLabel(label, { exact: true }).evaluate((it) => it === document.activeElement);
    for (let presses = 0; presses < 10 && !(await isThere()); presses++)
      await page.keyboard.press('Tab');
  };
  for (const [label, text] of [
    ['Adult', '2'],
    ['Child', '1'],
    ['First name', 'Jón'],
    ['Last name', 'Þór'],
  ]) {
    await tabTo(label);
    await page.keyboard.type(text);
  }
  await sees(card(page, 'Summary'), /Total €250.00/);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Jón Þór' }).waitFor();
  await sees(card(page, 'Payments'), /Cash.*€250.00/);
  expect([await shop.count('Order'), await shop.remaining(trip)]).toEqual([1, 7]);
});

test('an agent finds a booking by half a name, and changes it after a preview', async ({
  shop,
  open,
}) => {
  const departures = ['2027-07-10T09:00', '2027-07-11T09:00'].map((startsAt) => ({ startsAt }));
  const trip = await shop.trip({ departures, maxPartySize: 1 });
  const order = await shop.book(trip, {}, { client: { lastName: 'Müller' } });
  const page = await open('AGENT');
  await page.getByRole('heading', { name: 'Today' }).waitFor();
  await page.keyboard.press('Control+k');
  await page.getByRole('searchbox').fill('mull');
  await page.getByRole('button', { name: order.code }).click();

  await press(page, 'Add a guest');
  const dialog = page.getByRole('dialog', { name: 'Add the guest' });
  await dialog.getByLabel('Type').selectOption('CHILD');
  await sees(dialog, /New total €150.00 Difference \+€50.00.*parties of at most 1/);
  await dialog.getByLabel('Allow it anyway').check();
  await submit(dialog, 'Add the guest');
  await sees(card(page, 'Timeline'), /overrode: party limits/);

  await choose(page, 'Move to another departure');
  const moving = page.getByRole('dialog');
  await moving.getByLabel('To', { exact: true }).selectOption({ index: 1 });
  await sees(moving, /Difference None/);
  await submit(moving, 'Move the booking');
  expect(await shop.read(order, 'startingOn total { amount }')).toEqual({
    startingOn: '2027-07-11',
    total: { amount: '150.00' },
  });
});

test('an administrator takes money, cancels with a fee, and refunds the rest', async ({
  shop,
  open,
}) => {
  const order = await shop.book(await shop.trip());
  const page = await open('ADMIN', `/orders/${order.id}`);
  const dialog = page.getByRole('dialog');
  await press(page, 'Take a payment');
  await dialog.getByRole('button', { name: 'Record the payment' }).dblclick();
  await dialog.waitFor({ state: 'hidden' });

  await choose(page, 'Cancel the order');
  await sees(dialog, /cannot be undone/);
  await dialog.getByLabel('Keep as a fee').selectOption('fee');
  await dialog.getByLabel('Fee (EUR)').fill('1.200');
  await press(dialog, 'Cancel the order');
  await sees(dialog, /no thousands separator/);
  await dialog.getByLabel('Fee (EUR)').fill('12,50');
  await sees(dialog, /You keep €12.50 Due back €87.50/);
  await submit(dialog, 'Cancel the order');

  await page.getByRole('link', { name: 'Today' }).click();
  await card(page, 'Needs attention').getByRole('link', { name: '€87.50 is due back' }).click();
  await press(page, 'Refund');
  await submit(dialog, 'Refund');
  expect(
    await shop.read(order, 'payments { amount { amount } } paid { amount } balance { amount }'),
  ).toEqual({
    payments: [{ amount: { amount: '100.00' } }],
    paid: { amount: '12.50' },
    balance: { amount: '0.00' },
  });
});

test('nothing typed is lost to an error, or to a login that has run out', async ({
  shop,
  open,
}) => {
  const page = await open('AGENT', '/clients');
  page.expected.push('INVALID_INPUT', 'NOT_AUTHORIZED', 'INVALID_CREDENTIALS');
  await press(page, 'Add a client');
  const dialog = page.getByRole('dialog', { name: 'Add a client' });
  for (const [label, text] of [
    ['First name', 'Ása'],
    ['Last name', 'Berg'],
    ['Email', 'asa'],
  ])
    await dialog.getByLabel(label).fill(text);
  await press(dialog, 'Add');
  await sees(dialog, /Email This is not an email address/);

  await dialog.getByLabel('Email').fill('asa@example.com');
  await page.context().clearCookies();
  await press(dialog, 'Add');
  await logIn(page.getByRole('dialog', { name: 'Log in again' }), page.user);
  await page.getByRole('heading', { name: 'Ása Berg' }).waitFor();
  expect(await shop.count('Client')).toBe(1);
});

test('filters stay in the address, and duplicates are merged', async ({ shop, open }) => {
  const trip = await shop.trip();
  const book = (email) => shop.book(trip, {}, { client: { email } });
  const [paid, unpaid] = [await book('one@example.com'), await book('two@example.com')];
  await shop.pay(paid, '100');
  const page = await open('AGENT', '/orders');
  await page.getByLabel('Payment').selectOption('PAID');
  await expect.poll(() => page.url()).toContain('payment=PAID');
  await page.reload();
  await sees(page.getByRole('table'), paid.code);
  expect(await page.getByText(unpaid.code).count()).toBe(0);

  await page.getByRole('link', { name: 'Anna Berg' }).click();
  await card(page, 'Buyer').getByRole('link', { name: 'Anna Berg' }).click();
  await card(page, 'Details').waitFor();
  const dialog = await choose(page, 'Merge a duplicate');
  await dialog.getByLabel('two@example.com').check();
  await submit(dialog, 'Merge');
  await sees(card(page, 'Orders'), unpaid.code);
});
