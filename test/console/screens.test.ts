import { MARKUP } from '../pages/reading.ts';
import { expect } from '../support/fixtures.ts';
import { faultsByAxe, loaded, PHONE, sees, test, textOf, tonight } from './steps.ts';

async function aBookedDay(shop) {
  const trip = await tonight(shop, { name: MARKUP });
  const order = await shop.book(trip, { adults: 2 }, { client: { lastName: MARKUP } });
  await shop.pay(order, '50');
  await shop.admin.call('issueInvoice', { input: { orderId: order.id } });
  await shop.admin.call('addNote', { input: { orderId: order.id, text: MARKUP, forGuides: true } });
  const { client } = await shop.read(order, 'client { id }');
  const departure = `/departures/${trip.departures[0].id}`;
  const variant = `/trips/${trip.id}/variants/${trip.products[0].variants[0].id}`;
  return {
    trip: `/trips/${trip.id}`,
    variant,
    order: `/orders/${order.id}`,
    client: `/clients/${client.id}`,
    departure,
  };
}

/** A section's links may not be drawn until it is opened. */
async function menuOf(page) {
  for (const section of await page.locator('nav > button').all()) {
    await section.click();
    await section.locator('+ div a').first().waitFor();
  }
  return page
    .locator('nav a')
    .evaluateAll((all) => all.map((it) => it.getAttribute('href').replace('/console', '')));
}

async function tour(site, page, paths, check) {
  for (const path of paths) {
    await page.goto(`${site.url}/console${path}`);
    await loaded(page);
    expect(await textOf(page.getByRole('main')), path).not.toMatch(/Not found|could not be loaded/);
    expect(await page.locator('main img').count(), path).toBe(0);
    await check?.(path);
  }
}

const SLOW = { timeout: 300_000 };

test(
  'an administrator can open every screen, and axe finds nothing',
  SLOW,
  async ({ site, shop, open }) => {
    const records = await aBookedDay(shop);
    const page = await open('ADMIN');
    const menu = await menuOf(page);
    expect(menu.length).toBeGreaterThan(20);
    const others = [
      ...Object.values(records),
      `${records.departure}/check-in`,
      '/orders/new',
      '/account',
    ];
    await tour(site, page, [...menu, ...others], async (path) =>
      expect(await faultsByAxe(page), path).toEqual([]),
    );
  },
);

test('an agent has the desk and no settings', SLOW, async ({ site, shop, open }) => {
  const records = await aBookedDay(shop);
  const page = await open('AGENT');
  const menu = await menuOf(page);
  expect(menu).toEqual(expect.arrayContaining(['/orders', '/clients', '/cash-count']));
  expect(menu).not.toContain('/staff');
  await tour(site, page, [...menu, records.client, records.departure, records.order]);
  expect(await page.getByRole('button', { name: /Refund|Adjust/ }).count()).toBe(0);
  await page.goto(`${site.url}/console/staff`);
  await sees(page.getByRole('main'), /Not found/);
});

test("a guide's screens fit a phone, and show no address", SLOW, async ({ site, shop, open }) => {
  const { order, departure } = await aBookedDay(shop);
  const page = await open('GUIDE', '', PHONE);
  const menu = await menuOf(page);
  expect(menu).toEqual(['/today', '/board', '/roster', '/orders']);
  await tour(site, page, [...menu, departure, `${departure}/check-in`, order], async (path) => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(375);
    expect(await textOf(page.getByRole('main')), path).not.toContain('@');
  });
  expect(await textOf(page.getByRole('main'))).toContain(MARKUP);
  expect(await page.getByRole('main').getByRole('button').allInnerTexts()).toEqual(['Add a note']);
});
