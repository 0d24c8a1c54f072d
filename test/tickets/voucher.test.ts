import { download, MARKUP, readPdf, visit } from '../pages/reading.ts';
import { openBrowser } from '../support/browser.ts';
import { expect, test } from '../support/fixtures.ts';
import { pictureOfPdf, scan } from './scanning.ts';
import { BRANDING, resold, TICKETED, tripWith } from './ticketed.ts';

const fields = TICKETED;
const pageOf = ({ voucherUrl, tickets }) => `${voucherUrl}/tickets/${tickets[0].participantId}`;

test('a voucher follows its booking, and never shows a price', async ({ site, shop }) => {
  await shop.useSandbox();
  const departures = [{ startsAt: '2027-07-10T09:00' }, { startsAt: '2027-07-11T09:00' }];
  const terms = { instantConfirmation: false, ticketDelayMinutes: 30 };
  const trip = await tripWith(shop, terms, { departures });
  const order = await shop.book(trip, { adults: 2 }, { fields });
  async function see(...texts) {
    const { text, html } = await visit(order.voucherUrl);
    for (const it of texts) expect(text).toContain(it);
    expect(html).not.toMatch(/\bEUR\b|274\.00|\/orders\//);
    return text;
  }

  await see('not confirmed yet', 'Fjord Tours', 'hello@fjord.example');
  await shop.pay(order, '274');
  await see('tickets are being prepared', 'Expect them by Friday');
  await site.advance(31 * 60_000);
  const ready = await shop.read(order, fields);
  const codes = ready.tickets.map(({ code }) => code);
  expect(await see('Tickets ready', ...codes)).not.toContain('moved');
  expect((await visit(pageOf(ready))).text).not.toContain(codes[1]);

  const departureId = trip.departures[1].id;
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId });
  await see('has been moved', '11 July 2027', ...codes);
  await site.advance(3 * 86_400_000);
  await see('has been moved');
  const admit = (code) => shop.admin.call('checkIn', { input: { code, departureId } }, 'outcome');
  await admit(codes[0]);
  expect(await see('Used on', codes[1])).not.toContain(codes[0]);
  await admit(codes[1]);
  await see('Every ticket of this booking has been used');
  await shop.cancel(order);
  await see('tickets are not valid');
  expect((await visit(`${pageOf(ready)}/pdf`)).location).toBe(pageOf(ready));
});

test('the order page and the mail lead to the voucher, and nothing else does', async ({ shop }) => {
  const trip = await tripWith(shop, { ticketType: 'APPLE_WALLET_URL' });
  const [order, other] = await Promise.all([1, 2].map(() => shop.book(trip, {}, { fields })));
  expect((await visit(order.publicUrl)).html).toContain(order.voucherUrl);
  expect((await shop.mailsFor(order))[0].text).toContain(order.voucherUrl);
  const { headers, text } = await visit(order.voucherUrl);
  expect(headers.get('cache-control')).toBe('no-store');

  expect([order.tickets[0].type, text.includes('Wallet')]).toEqual(['QRCODE', false]);
  expect((await visit(`${pageOf(order)}/apple`)).location).toBe(pageOf(order));
  for (const url of [
    order.voucherUrl.replace(order.id, other.id),
    `${pageOf({ ...order, tickets: other.tickets })}/pdf`,
  ])
    expect((await visit(url)).status).toBe(404);
});

test('a sandbox voucher says so, in the language of its workspace', async ({ site }) => {
  const shop = await site.shop({ language: 'is' });
  const as = await shop.key({ environment: 'SANDBOX' });
  const order = await shop.book(await tripWith(shop), {}, { as, fields });
  expect((await visit(order.voucherUrl)).text).toContain('Þetta er prufubókun');
});

test("a partner's branding replaces the operator's, and names stay text", async ({ shop }) => {
  const trip = await tripWith(shop, { ticketType: 'PDF_URL' }, { name: `Ice ${MARKUP}` });
  const logoUrl = 'https://sun.example/logo.png';
  const order = await resold(shop, trip, { branding: { ...BRANDING, logoUrl } });
  const page = await visit(order.voucherUrl);
  for (const { text } of [page, await readPdf(await download(order.tickets[0].url))]) {
    for (const it of [BRANDING.name, BRANDING.email, `Þóra ${MARKUP}`, `Ice ${MARKUP}`])
      expect(text).toContain(it);
    expect(text).not.toMatch(/fjord|\bEUR\b/i);
  }
  expect(page.html.match(/<img.*?>/g)).toEqual([`<img src="${logoUrl}" alt="">`]);
  expect(page.headers.get('content-security-policy')).toContain('img-src https:');

  const known = { code: order.code, email: 'b@sun.example' };
  expect(await shop.visitor.call('orderPublicUrl', known, '')).toBeNull();
  expect((await visit(`${order.publicUrl}/changes`)).text).toContain('through a reseller');
});

test('codes scan from a phone and from the PDF', async ({ shop, skip, onTestFinished }) => {
  const phone = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2 };
  const page = await openBrowser({ skip, onTestFinished }, phone);
  const formats = { HTML_URL: 'QRCode', BARCODE: 'Code128', TEXT: undefined };
  for (const [ticketType, format] of Object.entries(formats)) {
    const order = await resold(shop, await tripWith(shop, { ticketType }));
    const [{ code, url }] = order.tickets;
    await page.goto(url ?? order.voucherUrl);
    await page.getByText(code).waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    const stripe = "getComputedStyle(document.querySelector('header')).borderTopColor";
    expect(await page.evaluate(stripe)).toBe('rgb(204, 85, 0)');
    const expected = format ? [[format, code]] : [];
    expect(await scan(await page.screenshot({ fullPage: true }))).toEqual(expected);
    if (!format) continue;
    const pdf = await download(`${pageOf(order)}/pdf`);
    expect(await scan(await pictureOfPdf(page, pdf))).toEqual(expected);
  }
});
