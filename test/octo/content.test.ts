import { expect, test } from '../support/fixtures.ts';
import { Octo } from './client.ts';
import { tour } from './set-up.ts';

test("content is the catalogue's, in the language that is asked for", async ({ shop }) => {
  const place = { latitude: 66.04, longitude: -17.34, timeZone: 'Atlantic/Reykjavik' };
  await shop.create('City', { code: 'HUS', name: 'Húsavík', country: 'IS', ...place });
  await shop.create('Tag', { kind: 'LABEL', slug: 'boat-tours', name: 'By boat' });
  const trip = await tour(shop, {
    description: 'Whales.\n\nAnd puffins.',
    meetingPoint: 'The pier',
    translations: [{ language: 'de', name: 'Wale', meetingPoint: 'Am Steg' }],
    media: [
      { url: 'https://youtu.be/abc', type: 'VIDEO' },
      { url: 'https://fjord.example/a.JPG?w=800', caption: 'A fluke' },
      { url: 'https://fjord.example/terms.pdf', type: 'DOCUMENT' },
    ],
    city: 'HUS',
    labels: ['boat-tours'],
    lengthInMinutes: 180,
  });
  const key = await shop.key();
  const octo = new Octo(key, 'octo/content,octo/offers');
  expect(await octo.get('/supplier')).toMatchObject({ media: [] });
  expect(await octo.get(`/products/${trip.id}`)).toMatchObject({
    title: 'Glacier walk',
    shortDescription: 'Whales.',
    description: 'Whales.\n\nAnd puffins.',
    media: [
      { type: 'external/youtube', rel: 'GALLERY' },
      { type: 'image/jpeg', rel: 'COVER', caption: 'A fluke' },
    ],
    locations: [{ title: 'Húsavík', place: { latitude: 66.04 } }],
    categoryLabels: ['boat-tours'],
    durationMinutesFrom: 180,
    options: [{ title: 'Ticket', units: [{ title: 'Adult' }, {}, {}] }],
  });
  expect(await new Octo(key).get(`/products/${trip.id}`)).not.toHaveProperty('title');

  octo.headers['accept-language'] = 'fr, de-AT;q=0.8';
  expect(await octo.get('/products')).toMatchObject([
    { title: 'Wale', internalName: 'Glacier walk', features: [{ shortDescription: 'Am Steg' }] },
  ]);
  const { headers } = await fetch(`${octo.url}/products`, { headers: octo.headers });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-language': 'de',
    'available-languages': 'en, de',
    'octo-capabilities': 'octo/content',
  });
});
