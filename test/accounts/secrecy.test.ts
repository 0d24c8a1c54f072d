import { simpleParser } from 'mailparser';
import { visit } from '../pages/reading.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';
import { account, bearing, forgot, NEW_PASSWORD, reset } from './people.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api', MAIL_URL: '' }));

async function everyRow(site) {
  const tables = await site.sql(`SELECT format('%I.%I', schemaname, tablename) AS name
    FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker')`);
  const all = tables.map(({ name }) => `SELECT t::text FROM ${name} t`).join(' UNION ALL ');
  return JSON.stringify(await site.sql(all));
}

test('no table, job or log holds a secret, even when a mail server quotes it', async ({
  shop,
  site,
}) => {
  const tokens = [];
  await site.smtp.stop();
  await site.smtp.start({
    async onData(stream, _, done) {
      const [link, token] = (await simpleParser(stream)).text.match(/http\S+token=([\w-]+)/) ?? [];
      if (token) tokens.push(token);
      done(Object.assign(new Error(`Suspect link ${link}`), { responseCode: 451 }));
    },
  });
  const env = {
    ...site.env,
    WAYPOST_ROLE: 'all',
    MAIL_URL: site.smtp.url,
    WAYPOST_LOG_LEVEL: 'debug',
  };
  const run = await startWaypost(env);
  const there = { site, visitor: shop.visitor.at(run.url) };
  await forgot(there.visitor, (await account(shop)).email);
  await expect.poll(() => shop.count('Delivery', "error LIKE '%Suspect link%'")).toBe(1);
  const whileLive = await everyRow(site);
  expect(whileLive).toContain('token=TOKEN-MADE-WHEN-SENT');

  await visit(`${run.url}/account/reset-password?token=${tokens[0]}`);
  const session = await reset(there, tokens[0]);
  const script = await bearing(there, session.token).call(
    'createAccessToken',
    { input: { name: 'x' } },
    'token',
  );
  const rows = whileLive + (await everyRow(site));
  run.child.kill('SIGTERM');
  const { stdout, stderr } = await run.ended;
  for (const secret of [tokens[0], session.token, script.token, NEW_PASSWORD])
    expect([rows, stdout, stderr].map((it) => it.includes(secret))).toEqual([false, false, false]);
});

test("the mail preview has a live link only on the server's own machine", async ({
  shop,
  site,
}) => {
  const { url } = await site.addServer({ WAYPOST_ROLE: 'all' });
  const proxied = await site.addServer({ WAYPOST_PUBLIC_URL: 'https://test.fjord.example' });
  const { email } = await account(shop);
  await forgot(shop.visitor, email);
  const kept = () =>
    site.sql(`SELECT id FROM "Delivery" WHERE recipient = $1 AND status = 'KEPT'`, [email]);
  await expect.poll(kept).toHaveLength(1);
  const [{ id }] = await kept();
  async function statusOfLink(origin, headers) {
    const text = await (await fetch(`${origin}/mail/${id}`, { headers })).text();
    return (await visit(url + text.match(/\/account\/\S+token=[\w-]+/)[0])).status;
  }
  expect(await statusOfLink(url)).toBe(200);
  const afar = { 'x-forwarded-for': '203.0.113.9' };
  expect(await statusOfLink(url, { ...shop.admin.headers, ...afar })).toBe(404);
  expect(await statusOfLink(proxied.url, shop.admin.headers)).toBe(404);
  expect((await fetch(`${url}/mail/${id}`, { headers: afar })).status).toBe(403);
  expect((await fetch(`${proxied.url}/mail/${id}`)).status).toBe(403);
  site.setTime('2027-01-15T13:05:00Z');
  expect(await statusOfLink(url)).toBe(404);
});
