import { Rest } from '../rest/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { GERMAN } from './steps.ts';

test('an error has words for the guest where the request names a language', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 2, maxPartySize: 3 });
  const refusal = (wish, more = GERMAN) => failure(shop.book(trip, wish, more));
  expect(await refusal({ adults: 3 })).toMatchObject({
    code: 'SOLD_OUT',
    message: expect.stringContaining('too few places'),
    guestMessage: expect.stringContaining('zu wenige Plätze'),
  });
  expect((await refusal({ adults: 4 })).guestMessage).toContain('höchstens 3 Personen');
  expect((await refusal({ promoCode: 'NONE' })).guestMessage).toContain('Aktionscode');
  const mistyped = { ...GERMAN, client: { email: 'anna' } };
  expect((await refusal({}, mistyped)).guestMessage).toContain('E-Mail-Adresse');

  const as = shop.visitor.with({ 'accept-language': 'ja, es;q=0.8' });
  expect((await refusal({ adults: 3 }, { as })).guestMessage).toContain('No quedan plazas');
  expect(await refusal({ adults: 3 }, {})).not.toHaveProperty('guestMessage');
  const selection = shop.selection(trip, { adults: 3 });
  expect(await as.call('checkAvailability', { selection }, 'guestMessage')).toEqual({
    guestMessage: expect.stringContaining('No quedan plazas'),
  });
});

test('REST has them too, with the plural of each language', async ({ shop }) => {
  const rest = new Rest(await shop.key());
  const alone = await shop.trip({ maxPartySize: 1 });
  expect(await rest.book(alone, { adults: 2, language: 'fr' })).toMatchObject({
    detail: 'This trip takes parties of at most 1.',
    guestMessage: 'Cette excursion se réserve pour 1 personne au plus.',
  });
  const coach = await shop.trip({ minPartySize: 21 });
  expect(await rest.with({ 'accept-language': 'is' }).quote(coach)).toMatchObject({
    guestMessage: 'Lágmarksfjöldi í bókun er 21 farþegi.',
  });
});

test("a page that is not there speaks the browser's language", async ({ site }) => {
  const pageIn = async (language) =>
    (await fetch(`${site.url}/orders/none`, { headers: { 'accept-language': language } })).text();
  expect(await pageIn('de-DE,de;q=0.9')).toMatch(/<html lang="de">.*Hier ist nichts/s);
  expect(await pageIn('ja')).toMatch(/<html lang="en">.*Nothing is here/s);
});
