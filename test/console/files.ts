import { readdirSync } from 'node:fs';

/** The name of the console's built style sheet. */
export const consoleFile = () =>
  readdirSync(new URL('../../dist/console/assets', import.meta.url)).find((it) =>
    it.endsWith('.css'),
  );
