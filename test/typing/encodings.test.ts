// Text that is not UTF-8 is refused, wherever it could be stored with U+FFFD for its accents.
import { expect, test } from '../support/fixtures.ts';

const FORM = 'application/x-www-form-urlencoded';

const mutation = (name: string) =>
  `mutation { createClient(input: { firstName: "${name}", lastName: "B", email: "a@example.com" }) { firstName } }`;

test('a request that is not UTF-8 is a 400, and stores nothing', async ({ shop, site }) => {
  const order = await shop.book(await shop.trip());
  const [{ id }] = (await shop.read(order, 'participants { id }')).participants;
  const query = mutation('René');
  const escaped = encodeURIComponent(query).replace('%C3%A9', '%E9');
  const requests = [
    ['/graphql', 'application/json', JSON.stringify({ query })],
    ['/graphql', 'application/json', JSON.stringify({ query: query + ' '.repeat(20_000) })],
    ['/graphql', 'application/graphql', query],
    ['/graphql', FORM, `query=${escaped}`],
    ['/graphql?query=%7Bclients(search:%22Ren%E9%22)%7BtotalCount%7D%7D'],
    ['/v1/orders', 'application/json', '{"client":{"firstName":"René"}}'],
    ['/v1/trips?search=Ren%E9'],
    ['/octo/bookings', 'application/json', '{"notes":"René"}'],
    ['/octo/bookings?resellerReference=Ren%E9'],
    [`${new URL(order.publicUrl).pathname}/participants`, FORM, `${id}.name=Ren%E9`],
    [`${new URL(order.publicUrl).pathname}/participants`, FORM, `${id}.name=René`],
  ];
  for (const [path, type, text] of requests) {
    const response = await fetch(site.url + path, {
      headers: { ...shop.admin.headers, ...(type && { 'content-type': type }) },
      ...(text && { method: 'POST', body: Buffer.from(text, 'latin1') }),
    });
    expect(response.status, `${path} ${type}`).toBe(400);
    if (!path.includes('participants')) expect(await response.text()).toContain('not in UTF-8');
  }
  expect(await shop.count('Client')).toBe(1);
  expect((await shop.read(order, 'participants { name }')).participants).toEqual([{ name: null }]);
});

test('U+FFFD itself is text like any other', async ({ shop }) => {
  expect(await shop.admin.run(mutation('Ren\ufffd'))).toEqual({ firstName: 'Ren\ufffd' });
});
