// Runs every shell example of the manual, each against a server of its own. The only commands
// are `waypost` and `curl`, and curl reaches that server whatever address it is given.
import { execFile, execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { dsn } from '../channels/notifications.ts';
import { variantOf } from '../partners/steps.ts';
import { everyBlock } from '../support/doc-examples.ts';
import { PROJECT, scratchFolder } from '../support/process.ts';
import { Site } from '../support/site.ts';

/** An example with one of these in it cannot run here. */
const NOT_RUN = {
  'npm ': 'test/cli/npm.test.ts runs `npm start`; the other scripts are tests and benchmarks',
  'psql -c': 'needs psql and a second host; test/backup moves a database between servers',
  'waypost doctor': 'a test server is not fit for production; test/faults/doctor.test.ts runs it',
  'docker compose': 'needs Docker',
  'waypost start --plugin': "test/messaging/director/plugins.test.ts starts the page's plugin",
};

/** Blocks that are read and not run, or that the test of their subject loads. */
const OTHER_LANGUAGES = [
  '',
  'text',
  'graphql',
  'console',
  'csv',
  'handlebars',
  'js',
  'json',
  'ts',
  'yaml',
];

const pathOf = (command) => String(execFileSync('sh', ['-c', `command -v ${command}`])).trim();

const PRELUDE = `set -euo pipefail
waypost() { "$NODE" "$PROJECT/dist/cli/main.js" "$@"; }
curl() { "$CURL" -q -sS --fail-with-body --noproxy '*' --connect-to "::$SERVER" "$@"; }
`;

const ON_EMBEDDED = 'unset DATABASE_URL; WAYPOST_DATA_DIR=old; waypost migrate > /dev/null\n';

/** What a reader has at hand: a workspace with a trip, a key, and a mail that has bounced. */
async function stage(site, folder) {
  const shop = await site.shop();
  const trip = await shop.trip();
  const order = await shop.book(trip);
  const [mail] = await shop.mailsFor(order);
  writeFileSync(join(folder, 'bounce.eml'), dsn(mail, { [order.contact.email]: 'failed' }));
  return {
    KEY: shop.admin.key,
    SLUG: trip.slug,
    TRIP: trip.id,
    DEPARTURE: trip.departures[0].id,
    PRODUCT: trip.products[0].id,
    VARIANT: variantOf(trip),
    UUID: randomUUID(),
  };
}

async function run(code: string) {
  const site = await Site.start();
  onTestFinished(() => site.stop());
  const cwd = scratchFolder();
  cpSync(join(PROJECT, 'docs/examples'), join(cwd, 'docs/examples'), { recursive: true });
  writeFileSync(join(cwd, 'password.txt'), 'puffin moss lantern 7\n');
  const env = {
    ...site.env,
    ...(code.includes('create workspace') ? {} : await stage(site, cwd)),
    ...{ NODE: process.execPath, CURL: pathOf('curl'), PROJECT, PATH: cwd },
    SERVER: new URL(site.url).host,
    WAYPOST_PUBLIC_URL: site.url,
  };
  // An example that names a data folder is about the embedded Postgres.
  const start = code.includes('WAYPOST_DATA_DIR=') ? ON_EMBEDDED : '';
  const running = promisify(execFile)(pathOf('bash'), ['--norc', '-c', PRELUDE + start + code], {
    cwd,
    env,
  });
  running.child.stdin.end();
  const { stdout } = await running.catch(({ stdout, stderr }) => {
    throw new Error(stderr + stdout.slice(-500));
  });
  return stdout;
}

const BLOCKS = everyBlock().filter(({ language }) => !OTHER_LANGUAGES.includes(language));
const isExcused = ({ code }) => Object.keys(NOT_RUN).some((it) => code.includes(it));

test('every block has a known language, and every excuse has its example', () => {
  expect(BLOCKS.filter(({ language }) => language !== 'sh')).toEqual([]);
  const unused = Object.keys(NOT_RUN).filter((it) => !BLOCKS.some(({ code }) => code.includes(it)));
  expect(unused).toEqual([]);
});

test.for(BLOCKS.filter((it) => !isExcused(it)))('$page, line $line', async ({ code }) => {
  expect(await run(code)).not.toBe('');
});

test.for([
  ['curl http://127.0.0.1:4000/v1/trips\nwaypost --version', '401'],
  ['no-such-command', 'not found'],
])('control: %j fails', ([code, cause]) => expect(run(code)).rejects.toThrow(cause));
