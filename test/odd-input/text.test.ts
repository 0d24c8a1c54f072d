// Every name is a formula, markup, a template and a header's syntax at once.
import { parse } from 'csv-parse/sync';
import { convert } from 'html-to-text';
import ICAL from 'ical.js';
import { unguardText } from '../../src/platform/csv/formulas.ts';
import { ACCOUNTS, newChat, newNumber, withProviders } from '../channels/providers.ts';
import { download, readPdf, visit } from '../pages/reading.ts';
import { reseller } from '../partners/steps.ts';
import { save } from '../spreadsheets/files.ts';
import { expect, failure } from '../support/fixtures.ts';
import { resold, TICKETED } from '../tickets/ticketed.ts';
import { join } from '../waiting-list/steps.ts';

const { test, providers } = withProviders({ TELEGRAM_BOT_TOKEN: ACCOUNTS.telegram.token });

const ODD = `<img src=x> "a", 'b'; &amp; {{orderCode}} *_[c](d) \\n $& <e@f.is>`;
const BREAKS = '\r\nBcc: spy@example.com\n\nEND:VEVENT\n';

const WHO = 'Trip Product Client Participant Workspace Partner Brand Place'.split(' ');
const NAMES = Object.fromEntries(WHO.map((it) => [it, `=${it} ${ODD}`]));
NAMES.Note = `=Note ${ODD}${BREAKS}${ODD}`;

const bare = (text: string) => text.replace(/\s/g, '');

/** The text has these names, and any name that it starts is there to the last character. */
function expectIntact(where: string, text: string, wanted = '') {
  const found = Object.keys(NAMES).filter((who) => bare(text).includes(`=${who}`));
  expect(found, where).toEqual(expect.arrayContaining(wanted.split(' ').filter(Boolean)));
  const rest = found.reduce((it, who) => it.replaceAll(bare(NAMES[who]), ''), bare(text));
  expect(rest, where).not.toMatch(/=[A-Z][a-z]+(<|&lt)|imgsrc/);
}

const SHOWN = ['h1', 'h2', 'h3', 'th'].map((selector) => ({ selector, format: 'block' }));

function expectIntactHtml(where: string, html: string, wanted?: string) {
  expect(html, where).not.toMatch(/<img src=x|<e@/);
  expectIntact(where, convert(html, { wordwrap: false, selectors: SHOWN }), wanted);
}

async function expectIntactPdf(where: string, content: Buffer, wanted?: string) {
  expectIntact(where, (await readPdf(content)).text, wanted);
}

const BODY = `{{tripName}} {{clientFirstName}} {{workspace}} {{meetingPoint}}
  {{#each participants}}{{name}}{{/each}} {{#each bookings}}{{productName}}{{/each}}
  {{data.note}}`;
const IN_A_MESSAGE = 'Trip Client Brand Place Participant Product Note';

async function oddShop(site) {
  const shop = await site.shop({ name: NAMES.Workspace });
  await shop.create('Brand', { code: 'ODD', name: NAMES.Brand, email: 'brand@fjord.example' });
  const rates = [{ price: '100' }];
  const trip = await shop.trip({
    name: NAMES.Trip,
    description: NAMES.Note,
    meetingPoint: NAMES.Place,
    brand: 'ODD',
    departures: [{ startsAt: '2027-07-10T09:00' }, { startsAt: '2027-07-11T09:00', capacity: 0 }],
    products: [{ name: NAMES.Product, rates, terms: { ticketType: 'PDF_URL' } }],
  });
  const client = { firstName: NAMES.Client, phone: newNumber() };
  const participants = [{ type: 'ADULT', name: NAMES.Participant }];
  const fields = `${TICKETED} paymentLink { url }`;
  const book = () => shop.book(trip, {}, { client, participants, fields });
  const order = await book();
  const buyer = { ...client, lastName: 'Berg', email: order.contact.email };
  return { shop, trip, order, book, buyer };
}

test('names stay text in every page, PDF and HTTP header', async ({ site }) => {
  const { shop, trip, order, book, buyer: client } = await oddShop(site);
  const call = (name, input, fields) => shop.admin.call(name, { input }, fields);
  const invoice = await call('issueInvoice', { orderId: order.id, note: NAMES.Place }, 'pdfUrl');
  const branding = { name: NAMES.Partner };
  const sold = await resold(shop, trip, { branding, name: NAMES.Participant });
  const wish = { client, selection: shop.selection(trip), request: NAMES.Note };
  const quotation = await call('requestQuotation', wish, 'id publicUrl');
  const proposal = { price: '90', expiresAt: '2027-03-01T00:00:00Z', title: NAMES.Trip };
  await shop.admin.call('proposeQuotation', { id: quotation.id, input: proposal });
  const entry = await join(shop, trip, { departureId: trip.departures[1].id });
  const present = { amount: '50', client, recipientName: NAMES.Participant, message: NAMES.Note };
  const gift = await call('buyGiftCertificate', present, 'id publicUrl');
  await shop.pay(gift, '50');
  await shop.visitor.call(
    'createUser',
    { input: { email: client.email, password: 'puffin moss 7' } },
    '',
  );
  const accountMail = (await shop.mailsFor(order)).find(({ text }) => text.includes('/account/'));
  await shop.useSandbox();
  const [{ id: kept }] = (await shop.read(order, 'deliveries { id }')).deliveries;
  await site.sql(`UPDATE "Delivery" SET status = 'KEPT' WHERE id = $1`, [kept]);

  const pages = [
    [order.publicUrl, 'Brand Trip Product Place'],
    [`${order.publicUrl}/payments`, 'Brand'],
    [`${order.publicUrl}/participants`, 'Participant'],
    [`${order.publicUrl}/changes`, 'Brand'],
    [order.voucherUrl, 'Trip Participant Place'],
    [sold.voucherUrl, 'Partner Trip Participant'],
    [(await book()).paymentLink.url, 'Workspace Trip'],
    [quotation.publicUrl, 'Trip Product Note'],
    [entry.publicUrl, 'Workspace Trip'],
    [gift.publicUrl, 'Workspace'],
    [accountMail.text.match(/http\S+\/account\/\S+/)[0], 'Workspace'],
    [`${site.url}/mail`, 'Trip'],
    [`${site.url}/mail/${kept}`, 'Trip Brand'],
    [`${site.url}/mail/${kept}/html`, 'Trip Brand Client'],
  ];
  const files = [
    [`${order.publicUrl}/overview.pdf`, 'Trip Product Client Participant Place'],
    [invoice.pdfUrl, 'Workspace Client Product Place'],
    [order.tickets[0].url, 'Trip Participant'],
    [sold.tickets[0].url, 'Partner Trip Participant'],
    [`${gift.publicUrl}/gift-certificate.pdf`, 'Workspace Participant Note'],
  ];
  for (const [url, wanted] of pages) expectIntactHtml(url, (await visit(url)).html, wanted);
  for (const [url, wanted] of files) await expectIntactPdf(url, await download(url), wanted);
  for (const [url] of [...pages, ...files])
    expect([...(await visit(url)).headers].join(), url).not.toMatch(/img src|spy@/);
  for (const { subject, html, text } of await shop.mailsFor(order)) {
    expectIntactHtml(subject, html);
    expectIntact(subject, `${subject} ${text}`);
  }
});

test('names stay text in every message, and in its headers and files', async ({ site }) => {
  const { shop, order } = await oddShop(site);
  await shop.create('Dispatcher', { name: 'Texts', twilio: ACCOUNTS.twilio });
  const [chat, number, to] = [newChat(), newNumber(), 'desk@example.com'];
  const types = ['PLAINTEXT', 'MARKDOWN', 'HTML'];
  const subject = '{{tripName}} {{data.note}}';
  const files = [{ filename: 'Terms "a"; b={{c}}.txt', content: btoa('Terms') }];
  for (const content of [
    { email: { to: [to], subject, html: BODY, text: BODY, attachments: ['CALENDAR'], files } },
    { telegram: { to: [chat], messages: types.map((type) => ({ type, content: BODY })) } },
    { sms: { to: [number], text: BODY } },
    { webhook: { url: `${site.receiver.url}/names`, secret: 'hush' } },
  ])
    await shop.action({ name: NAMES.Place, ...content, triggers: [{ event: 'News' }] });
  const input = { name: 'News', orderId: order.id, data: { note: NAMES.Note } };
  await shop.admin.call('publishEvent', { input });
  await site.settle();

  const [mail] = site.smtp.to(to);
  expect(mail.envelope).toEqual([to]);
  expect(mail.from.value).toEqual([{ name: NAMES.Brand, address: 'brand@fjord.example' }]);
  expect(mail.headers.has('bcc')).toBe(false);
  expectIntact('the subject', mail.subject, 'Trip Note');
  expectIntact('the text', mail.text, IN_A_MESSAGE);
  expectIntactHtml('the HTML', mail.html, IN_A_MESSAGE);
  const [calendar, terms] = mail.attachments;
  expect(terms.filename).toBe(files[0].filename);
  const events = new ICAL.Component(ICAL.parse(String(calendar.content))).getAllSubcomponents();
  expect(events.map((it) => new ICAL.Event(it)).map((it) => [it.summary, it.location])).toEqual([
    [`${NAMES.Trip} (${NAMES.Brand})`, NAMES.Place],
  ]);

  expect(providers.to(chat).map(({ entities }) => entities)).toEqual([[], [], []]);
  expect(providers.to(number)).toHaveLength(1);
  for (const { provider, text } of [...providers.to(chat), ...providers.to(number)])
    expectIntact(provider, text, IN_A_MESSAGE);

  const [{ json, headers }] = site.receiver.at('/names');
  expect(Object.values(headers).join()).not.toMatch(/img src|spy@/);
  expect(json).toMatchObject({ actionName: NAMES.Place, context: { data: input.data } });
  expect(json.context.order).toMatchObject({
    trip: { name: NAMES.Trip, meetingPoint: NAMES.Place },
    client: { firstName: NAMES.Client },
    participants: [{ name: NAMES.Participant }],
    bookings: [{ productName: NAMES.Product }],
  });
});

test('names stay text in every export', async ({ site }) => {
  const { shop, trip, order } = await oddShop(site);
  for (const [kind, args, wanted] of [
    ['Trips', {}, 'Trip Product Place Note'],
    ['Clients', {}, 'Client'],
    ['Passengers', { departureId: trip.departures[0].id }, 'Participant Product Client'],
  ]) {
    const cells = parse(await save(shop, kind, args), { bom: true }).flat();
    expect(cells.filter((it) => it.startsWith('='))).toEqual([]);
    expectIntact(kind, cells.map(unguardText).join(), wanted);
  }
  const person = await save(shop, 'PersonalData', { email: order.contact.email });
  for (const who of ['Client', 'Participant', 'Trip'])
    expect(JSON.stringify(person)).toContain(JSON.stringify(NAMES[who]));
});

test('no name takes a line break', async ({ site, shop }) => {
  const [name, trip] = [`A${BREAKS}B`, await shop.trip()];
  const refusals = [
    shop.trip({ name }),
    shop.trip({ products: [{ name }] }),
    shop.book(trip, {}, { client: { firstName: name } }),
    shop.book(trip, {}, { participants: [{ type: 'ADULT', name }] }),
    site.shop({ name }),
    reseller(shop, { name }),
    reseller(shop, { branding: { name } }),
    shop.create('Brand', { code: 'ODD', name }),
  ];
  for (const { message } of await Promise.all(refusals.map(failure)))
    expect(message).toMatch(/name: must be one line/i);
});

test.for([
  ['as markup', `<p>${NAMES.Trip}</p>`],
  ['escaped twice', `=Trip ${ODD.replaceAll('&', '&amp;amp;').replaceAll('<', '&amp;lt;')}`],
  ['as a template', `=Trip ${ODD.replace('{{orderCode}}', 'AB12').replaceAll('<', '&lt;')}`],
])('control: a name that was read %s is noticed', ([, html]) => {
  expect(() => expectIntactHtml('control', html, 'Trip')).toThrow();
});
