import { onTestFinished, vi } from 'vitest';
import { createAuditLog } from '../../src/index.ts';
import { expect, race, test } from '../support/fixtures.ts';
import { scratchFolder } from '../support/process.ts';

const numbersIn = ({ json }) =>
  json.resourceLogs[0].scopeLogs[0].logRecords.map(
    (it) => JSON.parse(it.body.stringValue).unmapped.seq,
  );

async function pushingServer(site, path) {
  await site.settle();
  await site.sql('DELETE FROM "AuditCursor"');
  const server = await site.addServer({
    WAYPOST_AUDIT_COLLECTOR_URL: `${site.receiver.url}${path}`,
    WAYPOST_AUDIT_BATCH_SIZE: '2',
    WAYPOST_AUDIT_FLUSH_INTERVAL_MS: '10',
  });
  onTestFinished(() => server.stop());
  return server;
}

async function untilAllIsPushed(site) {
  const behind =
    'SELECT FROM "AuditEntry" WHERE seq > (SELECT coalesce(max(seq), 0) FROM "AuditCursor")';
  await expect.poll(() => site.sql(behind)).toEqual([]);
}

test('a batch that is refused as bad is counted, and the push goes on', async ({ site, shop }) => {
  for (const _ of [1, 2, 3]) await shop.key();
  site.receiver.on('/bad/v1/logs', (response, request) => {
    response.writeHead(numbersIn(request).includes(1) ? 400 : 200).end('{}');
  });
  const { url } = await pushingServer(site, '/bad/v1/logs');
  await untilAllIsPushed(site);
  const sent = site.receiver.at('/bad/v1/logs').flatMap(numbersIn);
  expect(sent.length).toBeGreaterThan(3);
  expect(sent).toEqual(sent.map((_, index) => index + 1));
  expect(await (await fetch(`${url}/metrics`)).text()).toContain('waypost_audit_dropped_total 2\n');
});

test('Retry-After is waited for, and then nothing is missing', async ({ site, shop }) => {
  const path = '/busy/v1/logs';
  site.receiver.on(path, (response) => {
    const isFirst = site.receiver.at(path).length === 1;
    response.writeHead(isFirst ? 429 : 200, { 'retry-after': '600' }).end('{}');
  });
  await pushingServer(site, path);
  await expect.poll(() => site.receiver.at(path)).toHaveLength(1);
  await shop.key();
  await site.advance(500_000);
  expect(site.receiver.at(path)).toHaveLength(1);
  await site.advance(101_000);
  await untilAllIsPushed(site);
  expect(numbersIn(site.receiver.at(path)[1])).toEqual([1, 2]);
});

test('a batch that is too large is halved, and only an entry that fits in none is dropped', async ({
  site,
}) => {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warning.mockRestore());
  const taken = [];
  site.receiver.on('/small/v1/logs', (response, request) => {
    const numbers = numbersIn(request);
    const fits = numbers.length <= 2 && !numbers.includes(3);
    if (fits) taken.push(...numbers);
    response.writeHead(fits ? 200 : 413).end('Too long');
  });
  const collectorUrl = `${site.receiver.url}/small/v1/logs`;
  const log = createAuditLog({ directory: scratchFolder(), collectorUrl });
  await race(6, () => log.logApiActivity({ activity: 2 }));
  await log.close();
  expect(taken).toEqual([1, 2, 4, 5, 6]);
  expect(warning.mock.calls.map(([text]) => text)).toEqual([
    'The collector dropped 1 of the audit entries 3 to 3: 413 Too long',
  ]);
});
