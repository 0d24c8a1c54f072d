// npm and npx put a shell between themselves and the server.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runningPostmaster } from '../../src/platform/embedded/cluster.ts';
import { PROJECT, scratchFolder, startWaypost, waypost } from '../support/process.ts';

const NPM = process.env.npm_execpath;
const OFFLINE = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };

test('SIGTERM to `npm start` stops the server and Postgres before npm exits', async () => {
  const folder = scratchFolder();
  const env = { ...OFFLINE, HOME: folder, WAYPOST_DATA_DIR: folder, WAYPOST_DEMO: 'off' };
  const npm = await startWaypost(env, { main: NPM, cwd: PROJECT });
  npm.child.kill('SIGTERM');
  expect((await npm.ended).status).toBe(0);
  expect(runningPostmaster(join(folder, 'postgres'))).toBeUndefined();
});

test('`npm start` hands on its flags', async () => {
  const folder = scratchFolder();
  const env = { ...OFFLINE, HOME: folder, WAYPOST_DATA_DIR: folder };
  const npm = waypost(['start', '--', '--role', 'cook'], env, { main: NPM, cwd: PROJECT });
  expect(await npm.ended).toMatchObject({ status: 1, stderr: expect.stringContaining("'cook'") });
});

test('SIGTERM to `npx waypost start` stops the server and Postgres', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(join(PROJECT, 'dist/cli/main.js'), join(folder, 'node_modules/.bin/waypost'));
  const env = { ...OFFLINE, HOME: folder, WAYPOST_DATA_DIR: folder, WAYPOST_DEMO: 'off' };
  const npx = await startWaypost(env, {
    main: join(NPM, '../npx-cli.js'),
    before: ['waypost'],
    cwd: folder,
  });
  npx.child.kill('SIGTERM');
  await npx.ended;
  expect(runningPostmaster(join(folder, 'postgres'))).toBeUndefined();
});
