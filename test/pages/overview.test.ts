import { createHash } from 'node:crypto';
import { expect, test } from '../support/fixtures.ts';
import { MARKUP, visit } from './reading.ts';

const TABS = ['', '/payments', '/participants'];

test("the overview has the trip, the price and its own group's messages", async ({ shop }) => {
  const trip = await shop.trip();
  const group = await shop.create('Group', { name: 'Choir' });
  const input = { subject: 'Boots', body: `Bring them. ${MARKUP}` };
  await shop.admin.call('createGroupMessage', { groupId: group.id, input });
  const more = { as: shop.admin, groupId: group.id };
  const [order, other] = [await shop.book(trip, { children: 1 }, more), await shop.book(trip)];

  const { text, html } = await visit(order.publicUrl);
  for (const part of [order.code, 'Confirmed', 'Glacier walk', 'Total EUR 150.00', input.body]) {
    expect(text).toContain(part);
  }
  expect(html).toContain(`href="${order.publicUrl}/overview.pdf"`);
  expect(html).not.toContain('<img');
  expect((await visit(other.publicUrl)).text).not.toContain('Boots');
});

test('markup in names stays text, under a policy that allows only the style', async ({ site }) => {
  const shop = await site.shop({ name: MARKUP });
  await shop.useSandbox();
  const participants = [{ type: 'ADULT', name: MARKUP }];
  const order = await shop.book(await shop.trip({ name: MARKUP }), {}, { participants });

  for (const url of [...TABS.map((tab) => order.publicUrl + tab), order.paymentLink.url]) {
    const { html, text, headers } = await visit(url);
    expect(text).toContain(MARKUP);
    expect(html).not.toMatch(/<img|<script| style=/);
    const style = createHash('sha256').update(html.match(/<style>(.*)<\/style>/s)[1]);
    const policy = headers.get('content-security-policy');
    expect(policy).toContain(`default-src 'none'; style-src 'sha256-${style.digest('base64')}';`);
    expect(policy).toContain(`form-action 'self' ${site.url}`);
    expect(policy.endsWith(' https:')).toBe(url.endsWith('/payments'));
    expect(headers.get('cache-control')).toBe('no-store');
    expect(headers.get('referrer-policy')).toBe('no-referrer');
  }
});

test('opening a page changes nothing', async ({ site, shop }) => {
  const order = await shop.book(await shop.trip());
  await shop.useSandbox();
  await site.settle();
  const counts = () => Promise.all(['Event', 'PaymentAttempt'].map((it) => shop.count(it)));
  const before = await counts();
  for (const path of [...TABS, '/payments?pay=all', '/overview.pdf']) {
    expect((await fetch(order.publicUrl + path)).status).toBe(200);
  }
  expect(await counts()).toEqual(before);
});

test('a wrong address gets a page that says so', async ({ site, shop }) => {
  const { publicUrl } = await shop.book(await shop.trip());
  for (const url of [
    `${publicUrl.slice(0, -4)}0000/payments`,
    `${publicUrl}/nothing`,
    `${publicUrl}/invoices/1`,
    `${publicUrl}/gift-certificate.pdf`,
    `${site.url}/quotations/%00`,
  ]) {
    const { status, text } = await visit(url);
    expect(status).toBe(404);
    expect(text).toMatch(/Nothing is here.*address is complete/);
  }
});

test('an Icelandic workspace has Icelandic pages and errors', async ({ site }) => {
  const shop = await site.shop({ language: 'is', currency: 'ISK' });
  await shop.useSandbox();
  const order = await shop.book(await shop.trip({ price: '12900' }));
  const [{ id }] = (await shop.read(order, 'participants { id }')).participants;
  const pages = [
    [await visit(order.publicUrl), 'Bíður greiðslu'],
    [await visit(`${order.publicUrl}/payments`), 'Greiða að fullu, ISK 12.900'],
    [
      await visit(`${order.publicUrl}/payments/gift-certificate`, { code: 'x' }),
      'Ekkert gjafabréf',
    ],
    [await visit(`${order.publicUrl}/participants`, { [`${id}.name`]: 'a\nb' }), 'einni línu'],
    [await visit(order.paymentLink.url), 'Þetta er prufusíða'],
  ];
  for (const [{ html, text }, words] of pages) {
    expect(html).toContain('<html lang="is">');
    expect(text).toContain(words);
    expect(text.replace(/\[.*?\]/g, '')).not.toMatch(/\b(the|pay|booking|this|adult)\b/i);
  }
});

test('the page offers tickets once the order is confirmed', async ({ shop }) => {
  await shop.useSandbox();
  const order = await shop.book(await shop.trip());
  const hasLink = async () => (await visit(order.publicUrl)).text.includes('Show your tickets');
  expect(await hasLink()).toBe(false);
  await shop.payAt(order.paymentLink);
  expect(await hasLink()).toBe(true);
});
