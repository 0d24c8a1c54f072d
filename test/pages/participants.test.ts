import { expect, test } from '../support/fixtures.ts';
import { MARKUP, visit } from './reading.ts';

const REQUIRED = { email: true, dateOfBirth: true, passportNumber: true, passportCountry: true };

/** Two adults, on a trip that has come to require more since they booked. */
async function booked(shop) {
  const trip = await shop.trip();
  const order = await shop.book(trip, { adults: 2 });
  const input = { requiredFields: { participant: REQUIRED } };
  await shop.admin.call('updateTrip', { id: trip.id, input });
  const stored = async (fields) =>
    (await shop.read(order, `participants { ${fields} }`)).participants;
  const [a, b] = (await stored('id')).map(({ id }) => id);
  return { order, stored, a, b, url: `${order.publicUrl}/participants` };
}

test('what is missing is filled in, and what is there stays', async ({ shop }) => {
  const { url, a, b, stored } = await booked(shop);
  const labels = [...(await visit(url)).html.matchAll(/<label for="(.*?)"/g)].map(([, it]) => it);
  const asked = ['name', ...Object.keys(REQUIRED)];
  expect(labels).toEqual([a, b].flatMap((id) => asked.map((it) => `${id}.${it}`)));

  const { location } = await visit(url, {
    [`${a}.name`]: 'Þóra',
    [`${a}.passportNumber`]: 'A1234567',
    [`${a}.passportCountry`]: 'IS',
    [`${a}.phone`]: '5551234',
    [`${b}.name`]: ' ',
  });
  const { text, html } = await visit(location);
  expect(text).toMatch(/have been saved.*Þóra.*••••67.*Iceland/);
  expect(html.replaceAll(a, '').replaceAll(b, '')).not.toContain('12345');

  await visit(url, { [`${a}.name`]: 'Someone else' });
  expect(await stored('name phone passportNumber')).toEqual([
    { name: 'Þóra', phone: null, passportNumber: 'A1234567' },
    { name: null, phone: null, passportNumber: null },
  ]);
});

test('errors stand beside their fields, and what was typed is kept', async ({ shop }) => {
  const { url, a, b, stored } = await booked(shop);
  const { status, html } = await visit(url, {
    [`${a}.name`]: MARKUP,
    [`${a}.email`]: 'nobody',
    [`${a}.dateOfBirth`]: '1990-02-30',
    [`${a}.passportNumber`]: 'A1234567',
    [`${a}.passportCountry`]: 'PL',
    [`${b}.name`]: 'Jón',
  });
  expect(status).toBe(422);
  expect(html).toContain(`id="${a}.email-error">Enter an email address`);
  expect(html).toContain(`id="${a}.dateOfBirth-error">Enter a real date`);
  expect(html).toContain(`id="${a}.passportNumber-error">Enter the number again`);
  for (const kept of ['value="nobody"', 'value="&lt;img src=x&gt;&quot;', '"PL" selected']) {
    expect(html).toContain(kept);
  }
  expect(html).not.toContain('A1234567');
  expect(await stored('name')).toEqual([{ name: null }, { name: 'Jón' }]);

  const unborn = await visit(url, { [`${a}.dateOfBirth`]: '2030-01-01' });
  expect(unborn.html).toContain(`id="${a}.dateOfBirth-error">This date is in the future`);
});

test("neither a locked order nor another's participants can be changed", async ({ shop }) => {
  const [own, other] = [await booked(shop), await booked(shop)];
  await visit(own.url, { [`${other.a}.name`]: 'Jón' });
  await shop.admin.call('lockOrder', { id: other.order.id });
  const { text, buttons } = await visit(other.url, { [`${other.a}.name`]: 'Jón' });
  expect(text).toContain('were not saved');
  expect(buttons).toEqual([]);
  expect(await other.stored('name')).toEqual([{ name: null }, { name: null }]);
});
