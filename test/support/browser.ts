import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const places = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM || places.find((place) => existsSync(place));
}

/**
 * A page in a new headless Chromium, which closes with the test. Pass the test's `skip` and
 * `onTestFinished`; `options` go to Playwright's `newContext`. With no Chromium the test is
 * skipped, but in CI it fails.
 */
export async function openBrowser({ skip, onTestFinished }, options = {}) {
  const executablePath = findChromium();
  if (!executablePath) {
    const problem = 'No Chromium was found. Put it on PATH, or name it in CHROMIUM.';
    if (process.env.CI === 'true') throw new Error(problem);
    console.warn(`Skipping a browser test. ${problem}`);
    skip(problem);
  }
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  return (await browser.newContext(options)).newPage();
}
