import { enroll, plan } from '../enrollments/steps.ts';
import { expect, test } from '../support/fixtures.ts';
import { holderOf, member } from './people.ts';
import { upgradeData } from './upgrade.ts';

const HIDDEN = 'hidden@hidden.invalid';

const ALL_A_GUIDE_READS = `code voucherUrl contact { email phone } participants { email }
  group { contactEmail } timeline { name data } tickets { code url } conflicts { message }
  payments { reference } paymentLinks { id error } invoices { buyer { email } }`;

const emailFor = async (as, { id }) =>
  (await as.call('order', { id }, 'contact { email }')).contact.email;

test("nothing that a guide reads leads to an order's page", async ({ shop, site }) => {
  const email = 'solveig@buyers.example';
  const guide = await member(shop, ['GUIDE']);
  await shop.useSandbox();
  const group = await shop.create('Group', { name: 'Choir', contactEmail: email });
  const trip = await shop.trip();
  const participants = [{ type: 'ADULT', name: 'Solveig', email }];
  const order = await shop.book(
    trip,
    {},
    { client: { email, phone: '+3546111234' }, participants },
  );
  await shop.admin.call('updateOrder', { id: order.id, input: { groupId: group.id } });
  await shop.payAt(order.paymentLink);
  await shop.admin.call('issueInvoice', { input: { orderId: order.id } });
  const data = { note: `Wrote to <${email}>`, links: [order.publicUrl] };
  await shop.admin.call('publishEvent', { input: { name: 'CRM_NOTE', orderId: order.id, data } });
  await enroll(shop, await plan(shop), { client: { firstName: 'S', lastName: 'B', email } });
  await site.settle();

  async function readBy(as) {
    const read = await as.call('order', { id: order.id }, ALL_A_GUIDE_READS);
    return JSON.stringify([
      read,
      await as.call('enrollments', {}, 'nodes { contact { email } }'),
      await as.call('exportPassengers', { departureId: trip.departures[0].id }, ''),
      await (await fetch(read.voucherUrl)).text(),
    ]);
  }
  const [seen, seenByAgent] = [await readBy(guide), await readBy(await member(shop, ['AGENT']))];
  const lastPart = (url) => url.split('/').at(-1);
  for (const secret of [email, lastPart(order.publicUrl), lastPart(order.paymentLink.url)]) {
    expect(seenByAgent).toContain(secret);
    expect(seen).not.toContain(secret);
  }
  for (const needed of [order.code, 'Solveig', '+3546111234']) expect(seen).toContain(needed);

  const shown = await emailFor(guide, order);
  const find = (as, email) => as.call('orderPublicUrl', { code: order.code, email }, '');
  expect([shown, await find(shop.visitor, shown), await find(guide, email)]).toEqual([
    HIDDEN,
    null,
    null,
  ]);
  expect(await find(shop.visitor, email)).toBe(order.publicUrl);
  const { headers } = await shop.key({ role: 'GUIDE' });
  const query = new URLSearchParams({ code: order.code, email });
  expect((await fetch(`${site.url}/v1/orders/public-url?${query}`, { headers })).status).toBe(404);
});

test('a guide is a customer on orders of their own', async ({ shop }) => {
  const [guide, trip] = [await member(shop, ['GUIDE']), await shop.trip()];
  const made = await shop.book(trip, {}, { as: guide, client: { email: 'friend@example.com' } });
  const addressed = await shop.book(trip, {}, { client: { email: guide.email } });
  expect([made.contact.email, await emailFor(guide, addressed)]).toEqual([
    'friend@example.com',
    guide.email,
  ]);
  const lookUp = { code: addressed.code, email: guide.email };
  expect(await guide.call('orderPublicUrl', lookUp, '')).toBe(addressed.publicUrl);
});

test("a workspace's own role reads addresses with viewEmails, which older ones get", async ({
  shop,
  site,
}) => {
  const order = await shop.book(await shop.trip());
  for (const permission of ['viewEmails', 'viewClients', 'manageOrders']) {
    const holder = await holderOf(shop, ['viewOrders', permission]);
    expect(await emailFor(holder, order)).toBe(order.contact.email);
  }
  const reader = await holderOf(shop, ['viewOrders']);
  expect(await emailFor(reader, order)).toBe(HIDDEN);
  await upgradeData(site);
  expect(await emailFor(reader, order)).toBe(order.contact.email);
});
