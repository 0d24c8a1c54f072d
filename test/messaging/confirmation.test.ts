import { expect, test } from '../support/fixtures.ts';
import { Site } from '../support/site.ts';

test('an order gets one confirmation, in HTML and as text', async ({ shop }) => {
  const trip = await shop.trip({ meetingPoint: 'The old harbour' });
  const order = await shop.book(trip, { adults: 2, children: 1 });
  const [mail, ...others] = await shop.mailsFor(order);
  expect(others).toEqual([]);
  expect(mail.from.value).toEqual([{ name: 'Fjord Tours', address: 'hello@fjord.example' }]);
  expect(mail.subject).toBe(`Booking ${order.code} is confirmed: Glacier walk`);
  for (const part of [mail.html, mail.text]) {
    for (const fact of [
      order.code,
      'Anna',
      'The old harbour',
      '2 × Adult, 1 × Child',
      'EUR 250.00',
      order.publicUrl,
    ]) {
      expect(part).toContain(fact);
    }
  }
});

test("the departure is told in the trip's zone, as local time", async ({ shop }) => {
  const trip = await shop.trip({
    timeZone: 'Europe/Berlin',
    departures: [{ startsAt: '2027-07-11T00:30' }],
  });
  const [mail] = await shop.mailsFor(await shop.book(trip));
  expect(mail.text).toMatch(/Sunday,? 11 July 2027 at 00:30 \(local time\)/);
});

test('an Icelandic workspace writes in Icelandic', async ({ site }) => {
  const shop = await site.shop({ language: 'is', currency: 'ISK' });
  const [mail] = await shop.mailsFor(await shop.book(await shop.trip({ price: 12900 })));
  expect(mail.subject).toContain('er staðfest');
  expect(mail.text).toContain('10. júlí 2027');
  expect(mail.text).toContain('Samtals: ISK 12.900');
});

test("people's text stays text, in the mail and on the order's page", async ({ shop }) => {
  const name = `Sail & Dine "O'Bay" <3`;
  const firstName = '<img src=x>{{orderCode}}';
  const order = await shop.book(await shop.trip({ name }), {}, { client: { firstName } });
  const [mail] = await shop.mailsFor(order);
  expect(mail.subject).toContain(name);
  expect(mail.text).toContain(`Hello ${firstName},`);
  expect(mail.html).toContain('Sail &amp; Dine &quot;O&#x27;Bay&quot; &lt;3');
  expect(mail.html).not.toContain('<img');
  expect(await (await fetch(order.publicUrl)).text()).toContain(
    'Sail &amp; Dine &quot;O&#39;Bay&quot; &lt;3',
  );
});

test('with no MAIL_URL, the mail is kept for the preview page', async ({ onTestFinished }) => {
  const site = await Site.start({ MAIL_URL: '' });
  onTestFinished(() => site.stop());
  const shop = await site.shop();
  const order = await shop.book(await shop.trip());
  expect(await shop.mailsFor(order)).toEqual([]);
  const [{ url }] = await shop.visitor.call('keptMails', {}, 'url');
  for (const page of [`${site.url}/mail`, url, `${url}/html`]) {
    expect(await (await fetch(page)).text()).toContain(order.code);
  }

  const production = await site.addServer({ NODE_ENV: 'production', WAYPOST_ROLE: 'api' });
  expect((await fetch(`${production.url}/mail`)).status).toBe(404);
  expect(await shop.visitor.at(production.url).call('keptMails', {}, 'url')).toEqual([]);
});
