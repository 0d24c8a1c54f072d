import { expect, failure, test } from '../support/fixtures.ts';
import { preview } from './steps.ts';

const client = { phone: '+354 611 1234', address: 'Laugavegur 1', email: 'anna@example.com' };

async function booked(shop, trip = {}) {
  const made = await shop.trip({ price: '750', meetingPoint: 'Harbour', ...trip });
  const participants = ['Anna Berg', 'Jón Berg'].map((name) => ({ type: 'ADULT', name }));
  return shop.book(made, { adults: 2 }, { client, participants });
}

/** Renders each key as a template, and returns what came out under the same keys. */
async function rendered(shop, cases, more) {
  const templates = Object.keys(cases);
  const parts = (await preview(shop, { text: templates.join('¦') }, more)).text.split('¦');
  return Object.fromEntries(templates.map((it, index) => [it, parts[index]]));
}

test('each variable has its value', async ({ site }) => {
  const shop = await site.shop({ currency: 'USD' });
  const order = await booked(shop);
  await site.sql('UPDATE "Order" SET paid = 30000 WHERE id = $1', [order.id]);
  const cases = {
    '{{orderCode}}': order.code,
    '{{orderTotal}} {{orderPaid}} {{orderBalance}}': 'USD 1,500.00 USD 300.00 USD 1,200.00',
    '{{orderDeposit}}{{orderBalanceDueDate}}': '',
    '{{orderCurrency}} {{orderStatus}} {{participantCount}}': 'USD Confirmed 2',
    '{{orderDepartureDate}}, {{orderEndDate}}': '10 July 2027, 10 July 2027',
    '{{orderDeparture}}': expect.stringMatching(/10 July 2027 at 09:00 \(local time\)/),
    '{{orderBookingDate}}': '15 January 2027',
    '{{orderUrl}}': order.publicUrl,
    '{{tripName}}, {{meetingPoint}}': 'Glacier walk, Harbour',
    '{{clientName}}, {{clientFirstName}}, {{clientLastName}}': 'Anna Berg, Anna, Berg',
    '{{clientEmail}} {{clientPhone}}': 'anna@example.com +354 611 1234',
    '{{workspace}} {{workspaceEmail}}': 'Fjord Tours hello@fjord.example',
    '{{senderName}} {{senderEmail}}': 'Fjord Tours hello@fjord.example',
    '{{#each participants}}{{@index}} {{name}} {{type}};{{/each}}':
      '0 Anna Berg ADULT;1 Jón Berg ADULT;',
    '{{#each bookings as |it|}}{{it.productName}} {{it.total}} {{../tripName}}{{/each}}':
      'Ticket USD 1,500.00 Glacier walk',
    '{{#if (gt orderTotal 1000)}}large{{else}}small{{/if}}': 'large',
    '{{#unless orderDeposit}}none{{else}}some{{/unless}}': 'none',
    '{{#with participants.[1]}}{{name}}{{/with}}': 'Jón Berg',
  };
  expect(await rendered(shop, cases, { orderId: order.id })).toEqual(cases);

  const sender = { senderName: 'Sigga', senderAddress: 'sigga@fjord.example' };
  const { text } = await preview(shop, { ...sender, text: '{{senderName}} {{senderEmail}}' });
  expect(text).toBe('Sigga sigga@fjord.example');
});

test('each block shows its facts, in HTML and as text', async ({ shop }) => {
  const order = await booked(shop);
  const blocks = {
    orderCodeBlock: [order.code],
    clientInformation: ['Anna Berg', ...Object.values(client)],
    orderInformation: [
      ...['Glacier walk', 'Anna Berg, Jón Berg', '15 January 2027', '10 July 2027'],
      ...['Ticket', 'Total', 'Balance due', 'EUR 1,500.00'],
    ],
    tripInformation: ['Glacier walk', '10 July 2027'],
    balanceDue: ['Balance due', 'EUR 1,500.00'],
    linkToOverview: [order.publicUrl],
    linkToPayments: [`${order.publicUrl}/payments`],
    linkToParticipants: [`${order.publicUrl}/participants`],
    customMessage: ['Bring boots'],
  };
  for (const [name, facts] of Object.entries(blocks)) {
    const about = { orderId: order.id, customMessage: 'Bring boots' };
    const { html, text } = await preview(shop, { html: `{{${name}}}` }, about);
    for (const fact of facts) {
      expect(html, name).toContain(fact);
      expect(text, name).toContain(fact);
    }
    expect(text).not.toContain('<');
  }
});

test('every variable and block that is listed renders for the sample order', async ({ shop }) => {
  const names = [
    ...(await shop.admin.call('templateVariables', {}, '')),
    ...(await shop.admin.call('templateBlocks', {}, '')),
  ];
  const { html } = await preview(shop, { html: names.map((it) => `{{${it}}}`).join(' ') });
  expect(html).toContain('Glacier walk');
  expect(html).not.toMatch(/undefined|NaN|\[object/);
});

test('mask and format_decimal', async ({ shop }) => {
  const data = { username: 'myuser', amount: 10, text: '10.4', half: 1.005, emoji: '😀ab😀' };
  const cases = {
    '{{mask data.username}}': '****',
    '{{mask data.username mask_length=6}}': '******',
    '{{mask data.username show_first=2}}': 'my****',
    '{{mask data.username show_last=2}}': '****er',
    '{{mask data.username show_first=2 show_last=2}}': 'my****er',
    '{{mask data.username show_first=3 show_last=3}}': '****',
    '{{mask data.emoji show_first=1 show_last=1}}': '😀****😀',
    '{{mask data.missing}}': '****',
    '{{format_decimal data.amount}}': '10',
    '{{format_decimal data.amount precision=3}}': '10.000',
    '{{format_decimal data.text}}': '10',
    '{{format_decimal data.half precision=2}}': '1.01',
    '{{format_decimal -0.2}}': '0',
    '{{format_decimal "1e-99999999999" precision=1}}': '0.0',
    '{{format_decimal data.username}}': 'myuser',
    '{{format_decimal orderTotal precision=1}}': '1500.0',
    '{{mask (format_decimal data.amount precision=2) show_last=2}}': '****00',
  };
  expect(await rendered(shop, cases, { data })).toEqual(cases);
});

test.for([
  ['USD', 'en', '1500', '1500.00', 'USD 1,500.00'],
  ['JPY', 'en', '8000', '8000', 'JPY 8,000'],
  ['KWD', 'en', '12.345', '12.345', 'KWD 12.345'],
  ['ISK', 'is', '12900', '12900', 'ISK 12.900'],
  ['EUR', 'is', '1500.5', '1500.50', 'EUR 1.500,50'],
])('%s in %s is bare in a subject, and has its code in a body', async (row, { site }) => {
  const [currency, language, price, subject, text] = row;
  const shop = await site.shop({ currency, language });
  const order = await shop.book(await shop.trip({ price }));
  const email = { subject: '{{orderTotal}}', html: '{{orderTotal}}' };
  expect(await preview(shop, email, { orderId: order.id })).toEqual({
    subject,
    text,
    html: expect.stringContaining(text),
  });
});

test('an Icelandic workspace has Icelandic dates, statuses and labels', async ({ site }) => {
  const shop = await site.shop({ language: 'is', currency: 'ISK' });
  const order = await booked(shop);
  const blocks = await shop.admin.call('templateBlocks', {}, '');
  const html = `{{orderDepartureDate}} {{orderStatus}} ${blocks.map((it) => `{{${it}}}`).join('')}`;
  const mail = await preview(shop, { html }, { orderId: order.id });

  expect(mail.text).toMatch(/^10\. júlí 2027 Staðfest/);
  expect(mail.text).toContain('Samtals: ISK 1.500');
  expect(mail.text).toContain('Brottför: laugardagur');
  expect(mail.text).not.toMatch(/Total|Departure|Balance|Booking|July|Name/);
  expect(mail.html).toContain('<html lang="is">');
});

test.for([
  ['{{orderCod}}', 'there is no variable "orderCod"'],
  ['{{shout orderCode}}', 'there is no helper "shout"'],
  ['{{#repeat orderCode}}{{/repeat}}', 'there is no block helper "repeat"'],
  ['{{#each participants}}{{nam}}{{/each}}', 'there is no variable "nam"'],
  ['{{mask orderCode first=2}}', 'mask has no option "first"'],
  ['{{mask}}', 'mask takes 1'],
  ['{{orderCode}', 'it does not parse'],
  ['{{#if orderCode}}', 'it does not parse'],
  ['{{#if orderCode}}{{/each}}', "if doesn't match each"],
  ['{{> header}}', 'partials and decorators'],
  ['{{#*inline "a"}}{{/inline}}', 'partials and decorators'],
  ['{{data.constructor}}', 'there is no variable'],
  ['{{data.__proto__.x}}', 'there is no variable'],
  ['{{orderTotal.write}}', 'there is no variable'],
  ['{{workspace.id}}', 'there is no variable'],
  ['{{lookup data "constructor"}}', 'there is no helper "lookup"'],
  ['{{log data}}', 'there is no helper "log"'],
  ['{{#each data.list as |__print|}}{{this}}{{/each}}', '"__print" is reserved'],
  ['{{#with data.list as |if|}}{{#if this}}a{{/if}}{{/with}}', '"if" is reserved'],
])('%s is refused when saved, with its line', async ([source, problem], { shop }) => {
  const email = { subject: 'Hello', html: `<p>One</p>\n<p>Two</p>\n${source}` };
  expect(await failure(shop.action({ email }))).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'email.html',
    message: expect.stringContaining(`line 3: ${problem}`),
  });
});

test('a block is refused in a subject', async ({ shop }) => {
  const { message } = await failure(shop.action({ email: { subject: '{{balanceDue}}' } }));
  expect(message).toContain('fits only in a body');
});

test("a payload's inherited members print nothing", async ({ shop }) => {
  const text = '[{{data.toString}}{{data.list.map}}{{data.name.trim}}{{#each this}}a{{/each}}]';
  expect((await preview(shop, { text }, { data: { list: [1], name: 'a' } })).text).toBe('[]');
});

test('blocks that follow one another do not count as nested', async ({ shop }) => {
  const text = '{{#if (eq 1 2)}}a{{else if data}}b{{else}}c{{/if}}'.repeat(30);
  expect((await preview(shop, { text })).text).toBe('b'.repeat(30));
});

test('a template that would be slow to read is refused', async ({ shop }) => {
  const refusal = async (html) => (await failure(preview(shop, { html }))).message;
  expect(await refusal(`a${' '.repeat(90_000)}b{{~orderCode}}`)).toContain('in a row');
  expect(await refusal('{{#if data}}a{{/if}}'.repeat(4000))).toContain('10000 parts');
  const nested = `${'{{#if data}}'.repeat(21)}${'{{/if}}'.repeat(21)}`;
  expect(await refusal(nested)).toContain('more than 20 deep');
  expect(await refusal(`{{mask ${'(mask '.repeat(9000)}1${')'.repeat(9000)}}}`)).toContain(
    '20 deep',
  );
});

test.for([
  ['loops more than', '{{#each @root.data.list}}{{/each}}'],
  ['takes more than', '{{#unless this}}{{/unless}}{{#with this}}{{/with}}'.repeat(100)],
  ['takes more than', '{{format_decimal this}}'.repeat(100)],
  ['reads more than', '{{#if (eq @root.data @root.data)}}{{/if}}'],
  ['reads more than', '{{mask @root.data.long}}'],
  ['reads more than', '<a href="{{@root.data.long}}">'],
  ['1000000 characters', 'words '.repeat(100)],
  ['10000 tags', '<b>'.repeat(50)],
])('a runaway template is stopped: %s (%#)', async ([problem, body], { shop }) => {
  const data = { list: Array(5000).fill(1), long: 'x'.repeat(200_000) };
  const result = await preview(shop, { html: `{{#each data.list}}${body}{{/each}}` }, { data });
  expect(result.problem).toContain(problem);
});

test('a long text with many values still renders', async ({ shop }) => {
  const data = { list: Array(9000).fill('a="b') };
  const html = `<p {{#each data.list}}x="{{this}}" {{/each}}>End</p>`;
  expect((await preview(shop, { html }, { data })).text).toBe('End');
});
