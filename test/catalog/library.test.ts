import { expect, failure, test } from '../support/fixtures.ts';

const OSLO = {
  code: 'oslo',
  name: 'Oslo',
  country: 'no',
  timeZone: 'Europe/Oslo',
  latitude: 59.9,
  longitude: 10.7,
};

test.for([
  ['City', 'cities', OSLO],
  ['Tag', 'labels', { kind: 'LABEL', slug: 'a', name: 'A' }],
  ['Tag', 'categories', { kind: 'CATEGORY', slug: 'a', name: 'A' }],
  ['Tag', 'collections', { kind: 'COLLECTION', slug: 'a', name: 'A' }],
  ['Tag', 'series', { kind: 'SERIES', slug: 'a', name: 'A' }],
  ['PaxType', 'paxTypes', { code: 'SENIOR', name: 'Senior', minAge: 67 }],
  ['TaxRate', 'taxRates', { name: 'VAT', percent: 11 }],
  ['Pool', 'pools', { name: 'Boat', capacity: 4 }],
  ['SeatMap', 'seatMaps', { name: 'Bus', seats: [{ row: 1, column: 1, label: '1A' }] }],
])('a %s is created, listed in %s, changed and archived', async ([type, list, input], { shop }) => {
  const { id } = await shop.create(type, input);
  expect(await failure(shop.create(type, input))).toMatchObject({ code: 'ALREADY_EXISTS' });
  await shop.admin.call(`update${type}`, { id, input: { name: 'Renamed' } });
  expect(await shop.admin.call(list, {}, 'id name')).toContainEqual({ id, name: 'Renamed' });
  await shop.admin.call(`archive${type}`, { id });
  expect(await shop.admin.call(list)).not.toContainEqual({ id });
  expect(await shop.admin.call(list, { includeArchived: true })).toContainEqual({ id });
});

test('a trip shows its city, tags and media, and takes the zone of its city', async ({ shop }) => {
  await shop.create('City', OSLO);
  for (const kind of ['LABEL', 'CATEGORY', 'COLLECTION', 'SERIES'])
    await shop.create('Tag', { kind, slug: 'x', name: kind });
  const links = { city: 'Oslo', labels: ['x'], category: 'x', collections: ['x'], series: 'x' };
  const { slug } = await shop.trip({ ...links, media: [{ url: 'https://img.example/a.jpg' }] });
  const fields = `timeZone city { code country latitude } labels { name } category { name }
    collections { name } series { name } media { url type }`;
  expect(await shop.visitor.call('trip', { slug }, fields)).toEqual({
    timeZone: 'Europe/Oslo',
    city: { code: 'OSLO', country: 'NO', latitude: 59.9 },
    labels: [{ name: 'LABEL' }],
    category: { name: 'CATEGORY' },
    collections: [{ name: 'COLLECTION' }],
    series: { name: 'SERIES' },
    media: [{ url: 'https://img.example/a.jpg', type: 'IMAGE' }],
  });
  expect(await failure(shop.trip({ labels: ['y'] }))).toMatchObject({
    code: 'NOT_FOUND',
    field: 'labels',
  });
  expect(await failure(shop.trip({ media: [{ url: 'javascript:alert(1)' }] }))).toMatchObject({
    field: 'media[0].url',
  });
});

test('a filter matches any of its values, and a trip must pass every filter', async ({ shop }) => {
  for (const slug of ['sea', 'ice']) await shop.create('Tag', { kind: 'LABEL', slug, name: slug });
  await shop.create('Tag', { kind: 'CATEGORY', slug: 'day', name: 'Day' });
  await shop.trip({ slug: 'a', labels: ['sea'], category: 'day' });
  await shop.trip({ slug: 'b', labels: ['ice'] });
  await shop.trip({ slug: 'c', category: 'day' });
  const found = async (filter) =>
    (await shop.visitor.call('trips', { filter }, 'nodes { slug }')).nodes
      .map(({ slug }) => slug)
      .join('');
  expect(await found({ labels: ['sea', 'ice'] })).toBe('ab');
  expect(await found({ labels: ['sea', 'ice'], categories: ['day'] })).toBe('a');
  expect(await found({ labels: ['day'] })).toBe('');
  expect(await found({ labels: [] })).toBe('abc');
});

test("a text falls back from a region to its language, and then to the workspace's", async ({
  shop,
}) => {
  const translations = [{ language: 'de', name: 'Gletscherwanderung' }];
  const { slug } = await shop.trip({ description: 'Cold', translations });
  const read = (header, fields = 'name') =>
    shop.visitor.with({ 'accept-language': header }).call('trip', { slug }, fields);
  expect(await read('fr, de-AT;q=0.8', 'name description')).toEqual({
    name: 'Gletscherwanderung',
    description: 'Cold',
  });
  expect(await read('en-GB, de;q=0.5')).toEqual({ name: 'Glacier walk' });
  expect(await read('en', 'name(language: "DE")')).toEqual({ name: 'Gletscherwanderung' });
});
