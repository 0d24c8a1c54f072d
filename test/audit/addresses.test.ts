import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { everyRow } from '../access/people.ts';
import { account, PASSWORD } from '../accounts/people.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';

const test = testWith(() => ({ WAYPOST_TRUSTED_PROXIES: '127.0.0.1', WAYPOST_ROLE: 'api' }));

const from = (api, address) => api.with({ 'x-forwarded-for': address });

async function addressesIn(shop) {
  await shop.site.settle();
  const { nodes } = await shop.admin.call('auditEntries', {}, 'nodes { remoteAddress record }');
  for (const it of nodes) expect(it.record.src_endpoint?.ip ?? null).toBe(it.remoteAddress);
  return nodes.flatMap((it) => it.remoteAddress ?? []).reverse();
}

function filesOf({ folder }) {
  const names = readdirSync(join(folder, 'audit')).filter((it) => it.endsWith('.jsonl'));
  return names.map((it) => readFileSync(join(folder, 'audit', it), 'utf8')).join('');
}

test("erasure takes a person's IP addresses, and old and new entries still verify", async ({
  shop,
  site,
}) => {
  const [nora, other] = [await account(shop), await account(shop)];
  const logIn = (api, { email }) => api.login({ email, password: PASSWORD });
  // This server writes entries as the first release did.
  const old = await site.addServer({
    WAYPOST_AUDIT_PERMANENT_ADDRESSES: 'on',
    WAYPOST_ROLE: 'all',
  });
  await logIn(from(shop.visitor, '192.0.2.60'), other);
  await site.settle();
  await old.stop();
  const worker = await site.addServer({ WAYPOST_ROLE: 'all' });

  const home = from(shop.visitor, '192.0.2.71');
  await failure(logIn(home, { email: 'mistyped@example.com' }));
  const token = await logIn(home, nora);
  const session = from(shop.visitor, '192.0.2.72').with({ authorization: `Bearer ${token}` });
  await failure(session.call('clients', {}, 'totalCount'));
  const guest = await from(shop.visitor, '192.0.2.73').call('loginAsGuest', {}, 'token');
  const as = shop.visitor.with({ authorization: `Bearer ${guest.token}` });
  await shop.book(await shop.trip(), {}, { as, client: { email: nora.email } });
  await logIn(from(shop.visitor, '192.0.2.80'), other);
  expect(await addressesIn(shop)).toEqual([60, 71, 71, 72, 73, 80].map((it) => `192.0.2.${it}`));

  // This login has no entry yet when she is erased.
  await worker.stop();
  await logIn(from(shop.visitor, '192.0.2.74'), nora);
  await shop.admin.call('erasePersonalData', { email: nora.email }, 'accountClosed');
  await site.addServer({ WAYPOST_ROLE: 'all' });
  expect(await addressesIn(shop)).toEqual(['192.0.2.60', '192.0.2.80']);
  expect(filesOf(site)).toContain('"ip":"192.0.2.60"');
  await expect.poll(() => filesOf(site)).toContain('PERSONAL_DATA_ERASED');
  expect(
    [...(await everyRow(site)), filesOf(site)].filter((it) => it.includes('192.0.2.7')),
  ).toEqual([]);
  expect(await waypost(['audit', 'verify'], site.env).ended).toMatchObject({ status: 0 });
});

test('an address that was changed beside the chain is not shown', async ({ shop, site }) => {
  await site.addServer({ WAYPOST_ROLE: 'all' });
  await failure(from(shop.visitor, '192.0.2.90').call('clients', {}, 'totalCount'));
  expect(await addressesIn(shop)).toEqual(['192.0.2.90']);
  await site.sql(`UPDATE "AuditAddress" SET address = '192.0.2.91' WHERE address = '192.0.2.90'`);
  expect(await addressesIn(shop)).toEqual([]);
});
