import { enroll, plan } from '../enrollments/steps.ts';
import { GUEST, Octo } from '../octo/client.ts';
import { BUYER, download, readPdf, visit } from '../pages/reading.ts';
import { withPickups } from '../pickups/steps.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { join, line, soldOut } from '../waiting-list/steps.ts';
import { GERMAN, mailWith, plain, translatedTrip } from './steps.ts';

const fields =
  'id code language tripName publicUrl voucherUrl contact { email } participants { id }';
const pdfAt = async (url) => (await readPdf(await download(url))).text;
const textAt = async (url) => (await visit(url)).text;

test("mail, pages and documents are in the order's language, and staff keep theirs", async ({
  shop,
}) => {
  const order = await shop.book(await translatedTrip(shop), { adults: 2 }, { ...GERMAN, fields });
  expect(order).toMatchObject({ language: 'de', tripName: 'Glacier walk' });
  const trip = 'Gletschertour.*Samstag, 10. Juli 2027 um 09:00 \\(Ortszeit\\).*Der alte Hafen';
  const priced = new RegExp(`${trip}.*Fahrkarte.*2 × Erwachsener.*2.500,00 EUR`);

  const mail = await mailWith(shop, order, `Buchung ${order.code} ist bestätigt: Gletschertour`);
  expect(mail.text).toMatch(priced);
  expect(mail.html).toContain('<html lang="de">');
  expect(String(mail.attachments[0].content)).toMatch(/SUMMARY:Gletschertour.*Buchungscode/s);

  const page = await visit(order.publicUrl);
  expect(page.html).toContain('<html lang="de">');
  expect(page.text).toMatch(priced);
  expect(await pdfAt(`${order.publicUrl}/overview.pdf`)).toMatch(priced);
  expect(await textAt(order.voucherUrl)).toMatch(new RegExp(`${trip}.*Gültig für Erwachsener`));
  const ticket = `${order.voucherUrl}/tickets/${order.participants[0].id}/pdf`;
  expect(await pdfAt(ticket)).toMatch(/Gletschertour.*Ortszeit/);

  const { id } = await shop.admin.call('issueInvoice', { input: { orderId: order.id } });
  const input = { language: 'fr' };
  await shop.admin.call('updateOrder', { id: order.id, input });
  expect(await textAt(order.publicUrl)).toContain('samedi 10 juillet 2027 à 09:00 (heure locale)');
  expect(await pdfAt(`${order.publicUrl}/invoices/${id}`)).toMatch(
    /Rechnung.*Gletschertour, 10. Juli 2027: Fahrkarte.*Erwachsener/,
  );
  const again = shop.admin.call('issueInvoice', { input: { orderId: order.id } });
  expect(await failure(again)).toMatchObject({ code: 'INVALID_STATUS' });
});

test.for([
  [undefined, 'is', 'Bókunin þín er staðfest', 'Jöklaganga'],
  ['es', 'es', 'sábado, 10 de julio de 2027, 9:00 (hora local)', 'Glacier walk'],
  ['en_us', 'en-US', 'Saturday, July 10, 2027 at 9:00 AM (local time)', 'Glacier walk'],
  ['de-CH', 'de-CH', '1’250.00 EUR', 'Gletschertour'],
  ['ja', 'ja', 'Your booking is confirmed', '氷河ハイキング'],
])(
  'in an Icelandic workspace, %s is kept as %s',
  async ([language, kept, words, name], { site }) => {
    const shop = await site.shop({ language: 'is' });
    const names = { en: 'Glacier walk', de: 'Gletschertour', ja: '氷河ハイキング' };
    const translations = Object.entries(names).map(([language, name]) => ({ language, name }));
    const trip = await translatedTrip(shop, { name: 'Jöklaganga', translations });
    const as = shop.visitor.with({ 'accept-language': 'fr' });
    const order = await shop.book(trip, {}, { language, fields, as });
    expect(order.language).toBe(kept);
    const { text } = await mailWith(shop, order, name);
    expect(text.replace("1'250", '1’250')).toContain(words);
  },
);

test('what names no language is refused', async ({ shop }) => {
  const trip = await shop.trip();
  for (const language of ['German', 'de,en', 'zz'])
    expect(await failure(shop.book(trip, {}, { language }))).toMatchObject({ field: 'language' });
});

test('a deadline names its zone in ordinary words', async ({ shop }) => {
  await shop.useSandbox();
  const trip = await shop.trip({ timeZone: 'Europe/Berlin' });
  const order = await shop.book(trip, {}, GERMAN);
  expect(await textAt(order.publicUrl)).toMatch(
    /Bezahlen Sie bis .*\(Mitteleuropäische Normalzeit\)/,
  );
  expect(await textAt(order.paymentLink.url)).toContain('100,00 EUR bezahlen');
  const english = await textAt((await shop.book(trip)).publicUrl);
  expect(english).toMatch(/Pay by .*\(Central European Standard Time\).*09:00 \(local time\)/);
});

test('a translation of a place that has changed is passed over until it is saved again', async ({
  shop,
}) => {
  const trip = await translatedTrip(shop);
  const order = await shop.book(trip, {}, GERMAN);
  const update = (input) =>
    shop.admin.call('updateTrip', { id: trip.id, input }, 'translations { outdated }');
  expect(await update({ meetingPoint: 'The new pier' })).toEqual({
    translations: [{ outdated: ['meetingPoint'] }],
  });
  const { text } = await mailWith(shop, order, 'hat sich geändert: Gletschertour');
  expect(text).toContain('Neuer Treffpunkt: The new pier');
  expect(text).not.toContain('Hafen');

  const translations = [{ language: 'de', meetingPoint: 'Der neue Steg' }];
  expect(await update({ translations })).toEqual({ translations: [{ outdated: [] }] });
  expect(await textAt(order.publicUrl)).toContain('Treffpunkt Der neue Steg');
  await update({ meetingPoint: 'The car park', translations });
  expect(await textAt(order.publicUrl)).toContain('Treffpunkt The car park');
  await update({ meetingPoint: 'The inn', translations: [{ ...GERMAN, meetingPoint: 'Gasthof' }] });
  expect(await textAt(order.publicUrl)).toContain('Treffpunkt Gasthof');
});

test('a pick-up and its line are translated', async ({ shop }) => {
  const translations = [{ language: 'de', name: 'Hotel Burg', description: 'An der Fahne' }];
  const { borg, book } = await withPickups(shop, {}, { translations });
  const order = await book(borg, {}, GERMAN);
  expect(await textAt(order.publicUrl)).toMatch(
    /Abholung Hotel Burg, Borg street 1.*An der Fahne.*Abholung: Hotel Burg/,
  );
  await shop.admin.call('updatePickupPlace', { id: borg, input: { description: 'By the door' } });
  expect(await textAt(order.publicUrl)).toMatch(/Hotel Burg.*Wo Sie warten By the door/);
});

test("a question is asked in the guest's language, and answered in the workspace's", async ({
  shop,
}) => {
  const lunch = { id: 'lunch', name: 'Lunch', dataType: 'ENUM', level: 'ALL_CUSTOMER' };
  const asking = (labels) => {
    const translations = [{ language: 'de', name: 'Mittagessen', labels }];
    const inputFields = [{ ...lunch, values: ['Fish', 'Lamb'], translations }];
    return translatedTrip(shop, {}, { terms: { inputFields } });
  };
  expect((await failure(asking(['Fisch']))).message).toContain('fewer labels');
  const trip = await asking(['Fisch', 'Lamm']);
  const order = await shop.book(trip, {}, GERMAN);
  const { html } = await visit(`${order.publicUrl}/participants`);
  expect(html).toMatch(/Mittagessen.*value="Lamb"[^>]*>Lamm</s);
  const asked = await shop.visitor
    .with({ 'accept-language': 'de' })
    .call(
      'trip',
      { id: trip.id },
      'products { variants { terms { inputFields { name labels } } } }',
    );
  expect(asked.products[0].variants[0].terms.inputFields).toEqual([
    { name: 'Mittagessen', labels: ['Fisch', 'Lamm'] },
  ]);
});

test('REST and OCTO keep the language', async ({ shop }) => {
  const trip = await translatedTrip(shop);
  const key = await shop.key();
  const { orderId, language } = await new Rest(key).book(trip, { language: 'es' });
  expect(language).toBe('es');
  expect(await textAt((await shop.read({ id: orderId })).publicUrl)).toContain('Confirmada');

  const octo = new Octo(key);
  const contact = { ...GUEST, locales: ['none of them', 'de-DE', 'en'] };
  const { id } = await octo.confirm(await octo.hold(trip), { contact });
  const order = await shop.read({ id }, fields);
  expect(order.language).toBe('de-DE');
  expect(await textAt(order.voucherUrl)).toMatch(/Tickets bereit.*Gletschertour/);
});

test('an offer from the waiting list has the language of its entry', async ({ shop }) => {
  const translations = [{ language: 'de', name: 'Gletschertour' }];
  const { trip, orders } = await soldOut(shop, 1, { translations });
  const entry = await join(shop, trip, {}, GERMAN);
  await mailWith(shop, entry, 'Sie stehen auf der Warteliste: Gletschertour');
  expect(await textAt(entry.publicUrl)).toMatch(/Warteliste.*Gletschertour/);
  await shop.cancel(orders[0]);
  const [{ order }] = await line(shop);
  await mailWith(shop, order, 'Es ist Platz für Sie frei: Gletschertour');
  expect(await textAt(order.publicUrl)).toContain('Angebot annehmen');
});

test('a quotation passes its language on to its order', async ({ shop }) => {
  const selection = shop.selection(await translatedTrip(shop));
  const input = { client: { ...BUYER, email: 'quoted@example.com' }, selection, ...GERMAN };
  const asked = 'id language publicUrl contact { email }';
  const { id, ...quotation } = await shop.admin.call('requestQuotation', { input }, asked);
  expect(quotation.language).toBe('de');
  const terms = { price: '900', expiresAt: '2027-01-16T12:00:00Z' };
  await shop.admin.call('proposeQuotation', { id, input: terms });
  expect((await mailWith(shop, quotation, 'Liegt für Sie bereit')).text).toContain('Gletschertour');
  const page = await visit(quotation.publicUrl);
  expect(page.text).toMatch(/Gletschertour.*1 × Erwachsener.*Fahrkarte/);
  const { location } = await visit(quotation.publicUrl, { ...page.hidden, answer: 'accept' });
  expect(await textAt(location)).toContain('Gesamt 900,00 EUR');
});

test("a certificate and a plan's orders have their buyer's language", async ({ shop }) => {
  const input = { amount: '60', client: { ...BUYER, email: 'giver@example.com' }, language: 'fr' };
  const gift = await shop.visitor.call('buyGiftCertificate', { input }, fields);
  await shop.pay(gift, '60');
  const { attachments } = await mailWith(shop, gift, 'Votre bon cadeau');
  expect((await readPdf(attachments[0].content)).text).toMatch(/Bon cadeau.*60,00 EUR/);
  expect(await textAt(gift.publicUrl)).toMatch(/Bon cadeau Prix convenu/);

  const club = await plan(shop, {}, { translations: [{ language: 'de', name: 'Verein' }] });
  const enrollment = await enroll(shop, club, GERMAN);
  const { order } = enrollment.periods[0];
  const { subject } = await mailWith(shop, order, `Buchung ${order.code}`);
  expect(plain(subject)).toContain('ist bestätigt: Verein');
  await mailWith(shop, enrollment, 'Verein: Aktiv');
});
