// Other tests run src/. These run the bundle, in which packages are resolved another way.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { download, readPdf } from '../pages/reading.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { PROJECT, scratchFolder, startWaypost } from '../support/process.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

test('the built server books, mails, prints and explains', async ({ shop, site }) => {
  const trip = await shop.trip({ departures: [{ startsAt: '2099-07-10T09:00' }] });
  const env = { ...site.env, WAYPOST_ROLE: 'all', WAYPOST_DATA_DIR: scratchFolder() };
  const { url } = await startWaypost(env);
  const as = shop.visitor.at(url);
  await expect(shop.book(trip, {}, { as, client: { email: 'anna' } })).rejects.toThrow(
    'is not an email address',
  );

  const order = await shop.book(trip, {}, { as, client: { firstName: '花子', lastName: 'כהן' } });
  const [{ attachments }] = await shop.mailsFor(order);
  expect(attachments.map(({ content }) => String(content)).join()).toContain('BEGIN:VEVENT');
  const overview = await download(`${url}${new URL(order.publicUrl).pathname}/overview.pdf`);
  const { text } = await readPdf(overview);
  for (const part of [order.code, '花子', 'כהן']) expect(text).toContain(part);
  const graphiql = await fetch(`${url}/graphql`, { headers: { accept: 'text/html' } });
  expect(await graphiql.text()).toContain('<title>Waypost</title>');
});

test('the licences of bundled packages come with them', () => {
  const notices = readFileSync(join(PROJECT, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/^graphql [\d.]+, MIT\s+MIT License\s+Copyright/m);
  expect(notices).toMatch(/^@prisma\/client [\d.]+, Apache-2.0.*\s+Apache License/m);
});
