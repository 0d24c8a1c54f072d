import AxeBuilder from '@axe-core/playwright';
import { member } from '../access/people.ts';
import { openBrowser } from '../support/browser.ts';
import { ADMIN } from '../support/constants.ts';
import { test as base, expect } from '../support/fixtures.ts';

export const PHONE = { viewport: { width: 375, height: 720 } };

export async function loaded(page) {
  await page.getByRole('heading', { level: 1 }).waitFor();
  await expect.poll(() => page.getByRole('status', { name: 'Loading' }).count()).toBe(0);
}

export async function logIn(page, { email }, { slug } = {}) {
  if (slug) await page.getByLabel('Workspace').fill(slug);
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(ADMIN.password);
  await page.getByRole('button', { name: 'Log in' }).click();
}

/**
 * `open(role, path)` gives a browser in which someone with that role has logged in. The test fails
 * on any error in the page, and on any that the API gives, but for those in `page.expected`.
 */
export const test = base.extend({
  open: async ({ site, shop, skip, onTestFinished }, use) => {
    const faults = [];
    // With a second workspace, every login is asked for its own.
    await site.shop();
    await use(async (role, path = '', options = {}) => {
      const wanted = { locale: 'en-GB', reducedMotion: 'reduce', ...options };
      const page = await openBrowser({ skip, onTestFinished }, wanted);
      page.expected = ['WORKSPACE_REQUIRED'];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (it) => {
        const isOurs = it.type() === 'error' && !it.text().startsWith('Failed to load resource');
        if (isOurs) faults.push(it.text());
      });
      page.on('response', async (response) => {
        if (response.request().method() !== 'POST') return;
        const { errors = [] } = await response.json().catch(() => ({}));
        const unexpected = errors.filter((it) => !page.expected.includes(it.extensions.code));
        faults.push(...unexpected.map((it) => `${it.path}: ${it.message}`));
      });
      await page.clock.setSystemTime(site.clock.now());
      page.user = await member(shop, [role]);
      await page.goto(`${site.url}/console${path}`);
      await logIn(page, page.user, shop);
      await page.getByRole('button', { name: 'Your account' }).waitFor();
      await loaded(page);
      return page;
    });
    expect(faults).toEqual([]);
  },
});

export const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');

/** Waits until a part of the page says this. */
export const sees = (locator, words) => expect.poll(() => textOf(locator)).toMatch(words);

export const card = (page, name) => page.getByRole('region', { name, exact: true });

export const press = (within, name) => within.getByRole('button', { name, exact: true }).click();

/** Chooses from a menu, and gives the dialog that it opens. */
export async function choose(page, item, menu = 'More') {
  await press(page, menu);
  await page.getByRole('menuitem', { name: item, exact: true }).click();
  return page.getByRole('dialog');
}

export async function submit(dialog, button) {
  await press(dialog, button);
  await dialog.waitFor({ state: 'hidden' });
}

export async function faultsByAxe(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

/** A trip that leaves this evening, on the tests' first day. */
export const tonight = (shop, more = {}) =>
  shop.trip({ departures: [{ startsAt: '2027-01-15T21:00', capacity: 10 }], ...more });
