import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import {
  configureAuditIntegration,
  createAuditLog,
  OCSF_ACCOUNT_ACTIVITY,
  OCSF_API_ACTIVITY,
  OCSF_AUTH_ACTIVITY,
  OCSF_CLASS,
} from '../../src/index.ts';
import { publish } from '../automations/steps.ts';
import { expect, race, test } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';

const READ = { activity: OCSF_API_ACTIVITY.READ };

test('a program logs, finds and counts with no server', async () => {
  const log = createAuditLog(join(scratchFolder(), 'audit-logs'));
  const login = { activity: OCSF_AUTH_ACTIVITY.LOGON, userId: 'u1', remoteAddress: '192.0.2.1' };
  await log.logAuthentication({ ...login, userName: 'Zoë\n"Z"', sessionId: 's', isMfa: true });
  await log.logAuthentication({ ...login, success: false, message: 'x'.repeat(50_000) });
  const uid = await log.logAuthentication({ ...login, success: false, remoteAddress: undefined });
  const activity = OCSF_ACCOUNT_ACTIVITY.ATTACH_POLICY;
  await log.logAccountChange({ activity, userId: 'u1', actorUserId: 'boss' });
  await log.logApiActivity({ ...READ, userId: 'u2', operation: 'processPayment' });

  expect(await log.find()).toMatchObject([
    { type_uid: 600302, api: { operation: 'processPayment' }, actor: { user: { uid: 'u2' } } },
    { type_uid: 300107, user: { uid: 'u1' }, actor: { user: { uid: 'boss' } } },
    { status_id: 2, severity_id: 4, message: 'Authentication: LOGON' },
    { src_endpoint: { ip: '192.0.2.1' } },
    { type_uid: 300201, severity_id: 1, is_mfa: true, user: { name: 'Zoë\n"Z"' } },
  ]);
  const failures = { classUids: [OCSF_CLASS.AUTHENTICATION], userId: 'u1', success: false };
  expect(await log.find({ ...failures, limit: 1 })).toMatchObject([{ metadata: { uid } }]);
  expect(await log.getFailedLogins({ remoteAddress: '192.0.2.1', since: new Date(0) })).toBe(1);
  expect(await log.getFailedLogins({ since: new Date(Date.now() + 60_000) })).toBe(0);
  await expect(log.logApiActivity({ activity: 'read' })).rejects.toThrow('activity');
  expect(await log.verify()).toEqual({ valid: true, entries: 5 });
  await log.close();
  await expect(log.logApiActivity(READ)).rejects.toThrow('closed');
});

test('two logs in one folder make one chain, which another process can check', async () => {
  const folder = scratchFolder();
  const logs = [createAuditLog(folder), createAuditLog({ directory: folder })];
  const data = { zz: 1, a: { y: 2, b: 3 }, at: new Date(), none: undefined };
  expect(await race(50, (i) => logs[i % 2].logApiActivity({ ...READ, data }))).toEqual({ OK: 50 });
  const verify = () => waypost(['audit', 'verify', '--only', 'files', '--dir', folder]).ended;
  expect(await verify()).toMatchObject({ status: 0, stdout: expect.stringContaining(': 50.') });

  // Across midnight there are two files.
  const textOf = (name) => readFileSync(join(folder, name), 'utf8');
  const seventh = /^.*"seq":7\b.*$/m;
  const file = readdirSync(folder).find((name) => seventh.test(textOf(name)));
  const changed = textOf(file).replace(seventh, (line) => line.replace('"y":2', '"y":3'));
  writeFileSync(join(folder, file), changed);
  expect(await verify()).toMatchObject({ status: 1, stdout: `Entry 7 was changed in ${file}.\n` });
});

test('each UTC day has its file, and a clock that goes back keeps the order', async () => {
  const folder = scratchFolder();
  const log = createAuditLog(folder);
  onTestFinished(() => void vi.useRealTimers());
  for (const now of ['2027-03-01T23:59:59Z', '2027-03-02T00:00:01Z', '2027-03-01T23:59:58Z']) {
    vi.setSystemTime(now);
    await log.logApiActivity(READ);
  }
  expect(readdirSync(folder)).toEqual(['audit-2027-03-01.jsonl', 'audit-2027-03-02.jsonl']);
  expect(await log.verify()).toEqual({ valid: true, entries: 3 });
});

test('what a collector refused is sent by the next run, as JSON lines', async ({ site }) => {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warning.mockRestore());
  const collectorUrl = `http://user:p%40ss%@${site.receiver.host}/lines`;
  const options = { directory: scratchFolder(), collectorUrl, batchSize: 2 };
  const accepted = [];
  for (const status of [200, 302, 200]) {
    site.receiver.on('/lines', (response, { raw }) => {
      if (status === 200) accepted.push(...String(raw).trim().split('\n'));
      response.writeHead(status, { location: '/elsewhere' }).end();
    });
    const log = createAuditLog(options);
    await race(3, () => log.logApiActivity(READ));
    await log.close();
  }
  expect(accepted.map((it) => JSON.parse(it).unmapped.seq)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect(warning.mock.calls[0][0]).toContain('answered 302');
  expect(site.receiver.at('/lines')[0].headers.authorization).toBe(`Basic ${btoa('user:p@ss%')}`);
});

test("the integration copies a server's entries until it is stopped", async ({ site, shop }) => {
  await site.settle();
  // Listeners hear of a batch just after its commit. Once a later one is done, they have.
  await publish(shop, 'NotAudited');
  await site.settle();
  const log = createAuditLog(scratchFolder());
  const cleanup = configureAuditIntegration(log);
  await shop.visitor.call('loginAsGuest', {}, 'token');
  await expect.poll(() => log.find()).toMatchObject([{ type_uid: 300201 }, { type_uid: 300101 }]);
  cleanup();
  await shop.key();
  await site.settle();
  await log.close();
  expect(await log.verify()).toEqual({ valid: true, entries: 2 });

  const mirror = createAuditLog(join(site.folder, 'audit'));
  await expect.poll(() => mirror.find({ limit: 1 })).toHaveLength(1);
  await expect(mirror.logApiActivity(READ)).rejects.toThrow('mirrors a server');
});
