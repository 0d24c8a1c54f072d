import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ICAL from 'ical.js';
import { MINUTE } from '../../../src/platform/clock.ts';
import { expect, failure, test } from '../../support/fixtures.ts';
import { scratchFolder } from '../../support/process.ts';

const MEGABYTE = 2 ** 20;
const BYTES = Buffer.from([0, 255, 13, 10, 46, 128]);

/** Sends a mail from code, and returns its delivery. */
async function send({ site, slug, admin }, attachments) {
  const input = { to: `${slug}@example.com`, subject: 'Files', text: 'Here', attachments };
  await site.server.modules.worker.addWork({ type: 'EMAIL', workspace: slug, input });
  await site.settle();
  return (await admin.call('deliveries', {}, 'nodes { status error }')).nodes[0];
}

const filesIn = ([{ attachments }]) =>
  attachments.map((it) => [it.filename, it.contentType, it.content]);

test('code attaches by path, base64 and link', async ({ shop, site }) => {
  const path = join(scratchFolder(), 'a.pdf');
  writeFileSync(path, BYTES);
  site.receiver.on('/c', (reply) => reply.setHeader('content-type', 'image/png').end(BYTES));
  await send(shop, [
    { filename: 'Reikningur þinn.pdf', path },
    {
      filename: 'b',
      content: BYTES.toString('base64'),
      encoding: 'base64',
      contentType: 'image/gif',
    },
    { filename: 'c', href: `${site.receiver.url}/c` },
  ]);
  expect(filesIn(site.smtp.to(`${shop.slug}@example.com`))).toEqual([
    ['Reikningur þinn.pdf', 'application/pdf', BYTES],
    ['b', 'image/gif', BYTES],
    ['c', 'image/png', BYTES],
  ]);
});

test('an action attaches an upload and a link with variables, but no path', async ({
  shop,
  site,
}) => {
  const files = [
    { filename: 'map.png', contentType: 'image/png', content: BYTES.toString('base64') },
    { filename: 'r.pdf', href: `${site.receiver.url}/receipt?for={{orderCode}}` },
  ];
  const email = { subject: 'Files', text: 'Here', to: ['files@example.com'], files };
  await shop.action({ email });
  const order = await shop.book(await shop.trip());
  await site.settle();
  expect(filesIn(site.smtp.to('files@example.com'))).toEqual([
    ['map.png', 'image/png', BYTES],
    ['r.pdf', 'application/pdf', Buffer.from('ok')],
  ]);
  expect(site.receiver.at(`/receipt?for=${order.code}`)).toHaveLength(1);

  const path = join(scratchFolder(), 'a');
  const withFile = (file) =>
    failure(shop.action({ email: { ...email, files: [{ filename: 'a', ...file }] } }));
  expect((await withFile({ path })).message).toContain('"path" is not defined');
  expect((await withFile({ href: `file://${path}` })).field).toBe('email.files[0].href');
});

test('attachments may be 20 MB together', async ({ shop, site }) => {
  const path = join(scratchFolder(), 'big');
  writeFileSync(path, '');
  truncateSync(path, 11 * MEGABYTE);
  site.receiver.on('/big', (reply) => reply.write(Buffer.alloc(10 * MEGABYTE)));
  for (const second of [{ path }, { href: `${site.receiver.url}/big` }]) {
    expect(
      await send(shop, [
        { filename: 'a', path },
        { filename: 'b', ...second },
      ]),
    ).toEqual({
      status: 'ERROR',
      error: 'Its attachments are over 20 MB together.',
    });
  }
});

test('a file that is not there ends the mail, and a link that is down delays it', async ({
  shop,
  site,
}) => {
  const path = join(scratchFolder(), 'gone');
  expect(await send(shop, [{ filename: 'a', path }])).toEqual({
    status: 'ERROR',
    error: `There is no file at ${path}.`,
  });
  const link = [{ filename: 'a', href: `${site.receiver.url}/link` }];
  for (const [code, status] of [
    [404, 'ERROR'],
    [302, 'ERROR'],
    [503, 'QUEUED'],
  ]) {
    site.receiver.on('/link', (reply) => reply.writeHead(code, { location: '/c' }).end());
    expect(await send(shop, link)).toEqual({ status, error: expect.stringContaining(`${code}`) });
  }
  site.receiver.on('/link', (reply) => reply.end('back'));
  await site.advance(MINUTE);
  expect(site.smtp.to(`${shop.slug}@example.com`)).toHaveLength(1);
});

test('an unpaid booking is tentative in the calendar', async ({ shop }) => {
  await shop.useSandbox();
  const email = { subject: 'Dates', text: 'Attached', attachments: ['CALENDAR'] };
  await shop.action({ triggers: [{ event: 'ORDER_PENDING' }], email });
  const mails = await shop.mailsFor(await shop.book(await shop.trip()));
  const [file] = mails.find(({ subject }) => subject === 'Dates').attachments;
  expect(String(file.content)).toContain('STATUS:TENTATIVE');
});

test('a confirmation carries the trip as a calendar entry', async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Europe/Oslo' });
  const name = `Þórsmörk; ice, fire \\ ${'🌋'.repeat(30)}`;
  const order = await shop.book(await shop.trip({ name }));
  const [{ attachments }] = await shop.mailsFor(order);
  const file = attachments.find(({ contentType }) => contentType === 'text/calendar');
  const calendar = new ICAL.Component(ICAL.parse(file.content.toString()));
  const event = new ICAL.Event(calendar.getFirstSubcomponent('vevent'));
  expect([file.filename, event.uid]).toEqual([`${order.code}.ics`, order.id]);
  expect(event.summary).toBe(`${name} (Fjord Tours)`);
  expect(event.description).toContain(order.publicUrl);
  expect(event.startDate.toJSDate()).toEqual(new Date('2027-07-10T07:00Z'));
  expect(event.endDate.toJSDate()).toEqual(new Date('2027-07-10T08:00Z'));
});
