import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { runningPostmaster } from '../../src/platform/embedded/cluster.ts';
import { Api } from '../support/api.ts';
import { BASE_ENV } from '../support/constants.ts';
import { newDatabase } from '../support/database.ts';
import { PROJECT, scratchFolder, startWaypost, waypost } from '../support/process.ts';
import { runSql } from '../support/sql.ts';
import { runTour } from '../support/tour.ts';

const postmasterOf = (folder) => runningPostmaster(join(folder, 'postgres'));

function embeddedUrl(folder) {
  const password = readFileSync(join(folder, 'postgres-password'), 'utf8');
  return `postgres://waypost:${password}@127.0.0.1:${postmasterOf(folder).port}/postgres`;
}

test('a first start loads the demo, prints its logins, and serves a tour that runs', async () => {
  const WAYPOST_DATA_DIR = scratchFolder();
  const server = await startWaypost({ WAYPOST_DATA_DIR });
  const { Browse, Quote, Book, SeeTheMail } = await runTour(server.url);
  expect(Browse.nodes.length).toBeGreaterThanOrEqual(5);
  expect(Quote).toMatchObject({ isValid: true, totalPrice: Book.total });
  expect(SeeTheMail[0].subject).toContain(Book.code);

  const api = new Api(server.url);
  const token = await api.login({
    email: server.printed('Administrator'),
    password: server.printed('Password'),
  });
  const orders = await api
    .with({ authorization: `Bearer ${token}` })
    .call('orders', { first: 1 }, 'nodes { code }');
  expect(orders.nodes).toEqual([{ code: Book.code }]);
  const keyed = api.with({ 'x-api-key': server.printed('Demo API key') });
  expect(await keyed.call('workspace', {}, 'currency')).toEqual({ currency: 'ISK' });

  expect(await waypost(['start'], { WAYPOST_DATA_DIR }).ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${WAYPOST_DATA_DIR} is in use`),
  });
  expect((await waypost(['migrate'], { WAYPOST_DATA_DIR }).ended).status).toBe(0);
  expect((await fetch(`${server.url}/health/ready`)).status).toBe(200);
});

test('after kill -9 the next start recovers, whether or not Postgres was left running', async () => {
  const folder = scratchFolder();
  let server = await startWaypost({ WAYPOST_DATA_DIR: folder });
  const key = { 'x-api-key': server.printed('Demo API key') };

  for (const postgresToo of [false, true]) {
    const { Book } = await runTour(server.url);
    const { pid } = postmasterOf(folder);
    server.child.kill('SIGKILL');
    await server.ended;
    if (postgresToo) process.kill(pid, 'SIGKILL');

    server = await startWaypost({ WAYPOST_DATA_DIR: folder });
    expect(postmasterOf(folder).pid === pid).toBe(!postgresToo);
    expect(server.printed('Password')).toBeUndefined();
    const lookUp = { code: Book.code, email: 'anna@example.com' };
    expect(await new Api(server.url, key).call('orderPublicUrl', lookUp, '')).toContain('/orders/');
  }
  server.child.kill('SIGTERM');
  expect((await server.ended).status).toBe(0);
  expect(postmasterOf(folder)).toBeUndefined();
});

test('an embedded Postgres that dies is started again', async () => {
  const folder = scratchFolder();
  const server = await startWaypost({ WAYPOST_DATA_DIR: folder });
  const { pid } = postmasterOf(folder);
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => (postmasterOf(folder)?.pid ?? pid) !== pid).toBe(true);
  await expect.poll(async () => (await fetch(`${server.url}/health/ready`)).status).toBe(200);
  expect((await runTour(server.url)).Book.status).toBe('PENDING');
});

test('SIGTERM finishes the requests in flight, and then stops Postgres', async () => {
  const folder = scratchFolder();
  const server = await startWaypost({ WAYPOST_DATA_DIR: folder });
  const blocker = new pg.Client(embeddedUrl(folder)).on('error', () => {});
  await blocker.connect();
  await blocker.query('BEGIN; LOCK TABLE "City"');
  const cities = new Api(server.url).call('cities', {}, 'code');
  const waiting = () => runSql(embeddedUrl(folder), 'SELECT FROM pg_locks WHERE NOT granted');
  await expect.poll(waiting).toHaveLength(1);

  server.child.kill('SIGTERM');
  await expect
    .poll(() =>
      fetch(`${server.url}/health/live`).then(
        () => 'open',
        () => 'closed',
      ),
    )
    .toBe('closed');
  await blocker.end();
  expect(await cities).toContainEqual({ code: 'REYKJAVIK' });
  expect((await server.ended).status).toBe(0);
  expect(server.stderr).not.toContain('connection lost');
  expect(postmasterOf(folder)).toBeUndefined();
});

test('production has no demo, and prints no secret', async () => {
  const DATABASE_URL = await newDatabase({ empty: true });
  const server = await startWaypost({
    ...BASE_ENV,
    WAYPOST_DEMO: 'on',
    NODE_ENV: 'production',
    DATABASE_URL,
  });
  expect(await runSql(DATABASE_URL, 'SELECT slug FROM "Workspace"')).toEqual([]);
  expect(server.stdout + server.stderr).not.toContain(BASE_ENV.WAYPOST_ADMIN_PASSWORD);
});

test.for([
  ['WAYPOST_TOKEN_SECRET must be set', { WAYPOST_TOKEN_SECRET: '' }],
  [
    'WAYPOST_TOKEN_SECRET must have 32',
    { WAYPOST_TOKEN_SECRET: '', UNCHAINED_TOKEN_SECRET: 'short' },
  ],
  ['WAYPOST_TOKEN_SECRET is too weak', { WAYPOST_TOKEN_SECRET: 'secret'.repeat(6) }],
  ['WAYPOST_ADMIN_PASSWORD is too weak', { WAYPOST_ADMIN_PASSWORD: 'password12345' }],
  ['WAYPOST_ADMIN_PASSWORD must be set', { WAYPOST_ADMIN_PASSWORD: '' }],
  ['PORT must be', { PORT: 'eighty' }],
  ['MAIL_URL must look like', { MAIL_URL: 'mail.example.com' }],
  ['DATABASE_URL must look like', { DATABASE_URL: 'mysql://127.0.0.1/shop' }],
])('the start stops with "%s"', async ([message, env]) => {
  const DATABASE_URL = await newDatabase({ empty: true });
  const { status, stderr } = await waypost(['start'], {
    ...BASE_ENV,
    NODE_ENV: 'production',
    DATABASE_URL,
    ...env,
  }).ended;
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a taken port, an unreachable database and an unusable data folder are named', async () => {
  const listener = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());
  const { port } = listener.address();
  const refusal = async (env) => {
    const { status, stderr } = await waypost(['start'], env).ended;
    expect(status).toBe(1);
    return stderr;
  };
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');

  expect(await refusal({ PORT: String(port), WAYPOST_DATA_DIR: file })).toContain(
    `Port ${port} on 127.0.0.1 is taken`,
  );
  expect(await refusal({ WAYPOST_DATA_DIR: file })).toContain('(WAYPOST_DATA_DIR) is unusable');
  const unreachable = await refusal({ DATABASE_URL: `postgres://me:hush@127.0.0.1:${port}/shop` });
  expect(unreachable).toContain(`Cannot reach the database 127.0.0.1:${port}/shop (DATABASE_URL)`);
  expect(unreachable).not.toContain('hush');
});

test('migrate, --help and --version', async () => {
  const env = { DATABASE_URL: await newDatabase({ empty: true }), NODE_ENV: 'production' };
  expect((await waypost(['migrate'], env).ended).stdout).toContain('Applied ');
  expect((await waypost(['migrate'], env).ended).stdout).toBe('The database is up to date.\n');
  expect((await waypost(['--help']).ended).stdout).toMatch(/start.*migrate/s);
  const { version } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  expect((await waypost(['--version']).ended).stdout).toBe(`${version}\n`);
  expect((await waypost(['fly']).ended).status).toBe(1);
});
