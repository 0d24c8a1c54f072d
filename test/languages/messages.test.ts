import { LANGUAGES } from '../../src/platform/languages/catalogues.ts';
import { address, all, managed, preset, preview, rule, update } from '../automations/steps.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { GERMAN, mailWith, plain, translatedTrip } from './steps.ts';

const BRING = {
  subject: 'Bring boots to {{tripName}}',
  html: '<p>Boots!</p>{{tripInformation}}',
  text: 'Boots!',
  translations: [
    { language: 'de', subject: 'Stiefel für {{tripName}}', html: '<p>Stiefel!</p>{{orderTotal}}' },
  ],
};

test('an action has a text for each language, and staff get its own', async ({ site, shop }) => {
  const staff = address();
  const action = await shop.action({ email: BRING }, 'email { translations { language subject } }');
  expect(action.email.translations).toEqual([
    { language: 'de', subject: BRING.translations[0].subject },
  ]);
  await shop.action({ email: { ...BRING, text: undefined, to: [staff] } });
  const trip = await translatedTrip(shop);
  const german = await shop.book(trip, {}, { language: 'de-AT' });
  expect((await mailWith(shop, german, 'Stiefel für Gletschertour')).text).toMatch(
    /^Stiefel! 1.250,00 EUR/,
  );
  const [copy] = site.smtp.to(staff);
  expect(copy.subject).toBe('Bring boots to Glacier walk');
  expect(plain(copy.text)).toContain('Meeting point: The old harbour');

  const french = await shop.book(trip, {}, { language: 'fr' });
  expect((await mailWith(shop, french, 'Bring boots')).html).toContain('Point de rendez-vous');
});

test("a translation's template is checked when it is saved", async ({ shop }) => {
  const translations = [{ language: 'de', html: '{{tripNmae}}' }];
  expect(await failure(shop.action({ email: { ...BRING, translations } }))).toMatchObject({
    field: 'email.translations[0].html',
  });
  const sms = { text: 'Hello', translations: [{ language: 'de', text: '{{#if}}' }] };
  expect(await failure(shop.action({ sms }))).toMatchObject({ field: 'sms.translations[0].text' });
});

test('a preview takes a language, and an SMS keeps to plain spaces', async ({ shop }) => {
  expect((await preview(shop, BRING, GERMAN)).subject).toContain('Stiefel');
  const client = { phone: '+354 611 1234' };
  const order = await shop.book(await translatedTrip(shop), {}, { language: 'fr', client });
  const sms = { text: 'Pay', translations: [{ language: 'fr', text: 'Payez {{orderTotal}}' }] };
  const input = { action: { name: 'Pay', code: 'pay', sms }, orderId: order.id };
  expect(await shop.admin.call('previewAction', { input }, 'message { text }')).toEqual([
    { message: { text: 'Payez 1 250,00 EUR' } },
  ]);
});

test('a built-in mail that is reworded keeps those words until it is translated', async ({
  shop,
}) => {
  const [action, trip] = [await managed(shop), await translatedTrip(shop)];
  const bodyFor = async (language) => {
    const order = await shop.book(trip, {}, { language });
    return (await mailWith(shop, order, order.code)).text;
  };
  await update(shop, action, { email: { html: '<p>Bring boots.</p>' } });
  expect(await bodyFor('de')).toContain('Bring boots.');
  await update(shop, action, { email: { translations: [{ ...GERMAN, html: 'Mit Stiefeln.' }] } });
  expect(await bodyFor('de')).toContain('Mit Stiefeln.');
  await update(shop, action, { email: { html: null } });
  expect(await bodyFor('es')).toContain('gracias por reservar');
});

test('a preset speaks every language, unless it is reworded', async ({ shop }) => {
  const read = 'email { translations { language } }';
  const reworded = await preset(shop, 'PAYMENT_REMINDER', { email: { html: 'Pay!' } }, read);
  expect(reworded.email.translations).toEqual([]);
  await preset(shop, 'ORDER_CONFIRMATION');
  await mailWith(shop, await shop.book(await shop.trip(), {}, GERMAN), 'Ihre Buchung');
});

test.for(LANGUAGES)(
  'every built-in mail of a workspace in %s renders',
  async (language, { site }) => {
    const shop = await site.shop({ language });
    const actions = await shop.admin.call('actions', {}, 'code email { subject html text }');
    expect(actions.length).toBeGreaterThan(30);
    for (const { code, email } of actions) {
      const mail = await preview(shop, { ...email, to: [address()] });
      expect(mail.html, code).toContain(`<html lang="${language}">`);
      expect(mail.subject + mail.text, code).not.toMatch(/[{}]|undefined/);
    }
  },
);

test('a filter reads the language', async ({ shop }) => {
  const only = (language) =>
    shop.action({
      email: { subject: 'Hello' },
      triggers: [
        { event: 'ORDER_CONFIRMED', filter: all(rule('order.language', 'Exact', language)) },
      ],
    });
  const [german, english, trip] = [await only('de'), await only('en'), await shop.trip()];
  const orders = [await shop.book(trip, {}, { language: 'de-CH' }), await shop.book(trip)];
  expect(await shop.deliveriesOf(german, 'orderId')).toEqual([{ orderId: orders[0].id }]);
  expect(await shop.deliveriesOf(english, 'orderId')).toEqual([{ orderId: orders[1].id }]);
});

test("the way out of marketing is in the message's language", async ({ shop }) => {
  await shop.action({ marketing: true, email: BRING });
  const order = await shop.book(await shop.trip(), {}, { ...GERMAN, marketingConsent: true });
  const [, url] = (await mailWith(shop, order, 'Stiefel')).text.match(/Abmelden: (\S+)/);
  expect((await visit(url)).buttons).toEqual(['Abmelden']);
  expect((await visit(url, {})).text).toContain('Sie sind abgemeldet.');
});
