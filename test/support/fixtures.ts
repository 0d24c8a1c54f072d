import { test as base } from 'vitest';
import { EPOCH } from './constants.ts';
import { Site } from './site.ts';

export { expect } from 'vitest';
export { failure, race } from './api.ts';

/**
 * A `test` whose file shares one `site`, while each test gets a new `shop` and the clock at its
 * start. `setUp` returns the site's settings.
 */
export function testWith(setUp = () => ({}), options = {}) {
  return base.extend({
    site: [
      // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from here.
      async ({}, use) => {
        const site = await Site.start(await setUp(), options);
        await use(site);
        await site.stop();
      },
      { scope: 'file' },
    ],
    resetClock: [
      async ({ site }, use) => {
        site.setTime(EPOCH);
        await use();
      },
      { auto: true },
    ],
    shop: async ({ site }, use) => use(await site.shop()),
  });
}

export const test = testWith();
