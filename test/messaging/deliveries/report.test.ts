import { DAY, MINUTE } from '../../../src/platform/clock.ts';
import { expect, failure, testWith } from '../../support/fixtures.ts';

const SUPPORT = 'support@example.com';
const test = testWith(() => ({ ERROR_REPORT_RECIPIENT: SUPPORT }));

/** A webhook on a path of its own, whose receiver answers with `hook.status`. */
async function webhook(shop, name, { status = 200, maxAttempts = 1, ...more } = {}) {
  const { receiver } = shop.site;
  const path = `/${shop.slug}/${name}`;
  const settings = { url: receiver.url + path, secret: 'hush', maxAttempts };
  const action = await shop.action({ webhook: settings, ...more });
  const hook = { ...action, status, bodies: () => receiver.at(path).map(({ json }) => json) };
  receiver.on(path, (reply) => reply.writeHead(hook.status).end());
  return hook;
}

test("each attempt is in the history and on the order's timeline", async ({ shop, site }) => {
  const hook = await webhook(shop, 'crm', { status: 503, maxAttempts: 2 });
  const order = await shop.book(await shop.trip());
  await site.settle();
  hook.status = 204;
  await site.advance(MINUTE);
  const [{ history }] = await shop.deliveriesOf(hook, 'history { attempt status httpStatus }');
  expect(history).toEqual([
    { attempt: 1, status: 'QUEUED', httpStatus: 503 },
    { attempt: 2, status: 'DELIVERED', httpStatus: 204 },
  ]);
  const { timeline } = await shop.admin.call('order', { id: order.id }, 'timeline { name data }');
  const of = (code) => timeline.filter(({ data }) => data.action === code).map(({ name }) => name);
  expect(of(hook.code)).toEqual(['DELIVERY_QUEUED', 'DELIVERY_DELIVERED']);
  expect(of('ORDER_CONFIRMATION')).toEqual(['DELIVERY_SUBMITTED']);
});

test("the report is newest first, and filters by the workspace's days", async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Asia/Tokyo' });
  const [good, bad] = [await webhook(shop, 'good'), await webhook(shop, 'bad', { status: 500 })];
  const trip = await shop.trip();
  const first = await shop.book(trip);
  await site.advanceTo('2027-01-15T15:00:01Z');
  const second = await shop.book(trip);
  const [{ clientId }] = await shop.deliveriesOf(good, 'clientId');
  const orders = async (filter) =>
    (await shop.admin.call('deliveries', { filter }, 'nodes { orderId }')).nodes.map(
      (it) => it.orderId,
    );
  const actionIds = [good.id];
  expect(await orders({ actionIds })).toEqual([second.id, first.id]);
  expect(await orders({ actionIds: [good.id, bad.id] })).toHaveLength(4);
  expect(await orders({ actionIds, to: '2027-01-15' })).toEqual([first.id]);
  expect(await orders({ actionIds, from: '2027-01-16' })).toEqual([second.id]);
  expect(await orders({ actionIds, clientId })).toEqual([first.id]);
  expect(await orders({ channel: 'WEBHOOK', orderId: second.id })).toEqual([second.id, second.id]);
  expect(await orders({ statuses: ['ERROR'] })).toEqual([second.id, first.id]);
  const filter = { channel: 'WEBHOOK' };
  expect(await shop.admin.call('deliveryCounts', { filter }, 'action { id } status count')).toEqual(
    [
      { action: { id: good.id }, status: 'DELIVERED', count: 2 },
      { action: { id: bad.id }, status: 'ERROR', count: 2 },
    ],
  );
});

test('a report that ends on a day is paged by time, through ties', async ({ shop, site }) => {
  const hook = await webhook(shop, 'crm');
  const trip = await shop.trip();
  for (let count = 0; count < 5; count++) await shop.book(trip);
  const [a, b, c, d, e] = (await shop.deliveriesOf(hook, 'id')).map(({ id }) => id);
  await site.sql(
    `UPDATE "Delivery" SET "createdAt" = day FROM unnest($1::uuid[], $2::date[]) AS u(id, day)
     WHERE "Delivery".id = u.id`,
    [
      [a, b, c, d, e],
      ['2027-01-12', '2027-01-11', '2027-01-11', '2027-01-10', '2027-01-14'],
    ],
  );
  const filter = { actionIds: [hook.id], to: '2027-01-13' };
  const page = async (after) =>
    (await shop.admin.call('deliveries', { filter, first: 2, after }, 'nodes { id }')).nodes;
  expect(await page(null)).toEqual([{ id: a }, { id: c }]);
  expect(await page(c)).toEqual([{ id: b }, { id: d }]);
  expect(await page(d)).toEqual([]);
});

test('deliveries are closed to visitors and to other workspaces', async ({ shop, site }) => {
  const hook = await webhook(shop, 'crm', { status: 500 });
  await shop.book(await shop.trip());
  const [{ id }] = await shop.deliveriesOf(hook, 'id');
  const { admin: other } = await site.shop();
  expect(await other.call('delivery', { id })).toBeNull();
  expect((await failure(other.call('retryDelivery', { id }))).code).toBe('NOT_FOUND');
  expect(await other.call('replayDeliveries', { filter: { from: '2027-01-01' } }, '')).toBe(0);
  expect((await failure(shop.visitor.call('delivery', { id }))).code).toBe('NOT_AUTHORIZED');
});

test('a retry keeps the id, has fresh attempts, and replaces the one that waited', async ({
  shop,
  site,
}) => {
  const hook = await webhook(shop, 'crm', { status: 500, maxAttempts: 2 });
  await shop.book(await shop.trip());
  const [{ id }] = await shop.deliveriesOf(hook, 'id');
  await shop.admin.call('retryDelivery', { id });
  const state = async () => (await shop.deliveriesOf(hook, 'status attempts'))[0];
  expect(await state()).toEqual({ status: 'QUEUED', attempts: 2 });
  await site.advance(DAY);
  expect(await state()).toEqual({ status: 'ERROR', attempts: 3 });
  hook.status = 200;
  await shop.admin.call('retryDelivery', { id });
  expect(await state()).toEqual({ status: 'DELIVERED', attempts: 4 });
  expect(hook.bodies().map((it) => it.deliveryId)).toEqual([id, id, id, id]);
});

test('a replay takes what was given up in its range, unless told more', async ({ shop, site }) => {
  const hook = await webhook(shop, 'crm', { status: 500 });
  const trip = await shop.trip();
  await shop.book(trip);
  await site.advance(DAY);
  const order = await shop.book(trip);
  await site.settle();
  hook.status = 200;
  const replay = (filter) => shop.admin.call('replayDeliveries', { filter }, '');
  expect((await failure(replay({}))).field).toBe('filter.from');
  expect(await replay({ from: '2027-01-16' })).toBe(1);
  expect(await shop.deliveriesOf(hook, 'status')).toEqual([
    { status: 'ERROR' },
    { status: 'DELIVERED' },
  ]);
  expect(await shop.mailsFor(order)).toHaveLength(1);
  await replay({ from: '2027-01-16', statuses: ['SUBMITTED'] });
  const [mail, again] = await shop.mailsFor(order);
  expect(again.messageId).toBe(mail.messageId);
});

test.for([200, 500])(
  'outcomes are events, and a listener that answers %i causes none',
  async (status, { shop, site }) => {
    const triggers = ['DELIVERED', 'FAILED', 'BOUNCED'].map((it) => ({
      event: `NOTIFICATION_${it}`,
    }));
    const listener = await webhook(shop, 'listener', { status, triggers });
    const [good, bad] = [await webhook(shop, 'good'), await webhook(shop, 'bad', { status: 500 })];
    site.smtp.refusals.set('nobody@example.com', 550);
    const order = await shop.book(
      await shop.trip(),
      {},
      { client: { email: 'nobody@example.com' } },
    );
    await site.settle();
    const heard = listener
      .bodies()
      .map(({ event, context }) => [event, context.data.actionCode, context.order.id]);
    expect(heard.sort()).toEqual([
      ['NotificationBounced', 'ORDER_CONFIRMATION', order.id],
      ['NotificationDelivered', good.code, order.id],
      ['NotificationFailed', bad.code, order.id],
    ]);
  },
);

test('support is told of a failure, but not of the failure to tell it', async ({ shop, site }) => {
  const hook = await webhook(shop, 'crm', { status: 500 });
  const trip = await shop.trip();
  await shop.book(trip);
  const [{ id }] = await shop.deliveriesOf(hook, 'id');
  const reports = site.smtp.to(SUPPORT).filter(({ text }) => text.includes(hook.code));
  expect(reports.map(({ text }) => text)).toEqual([expect.stringMatching(`HTTP 500[^]*${id}`)]);
  site.smtp.refusals.set(SUPPORT, 550);
  await shop.book(trip);
  await site.settle();
  site.smtp.refusals.delete(SUPPORT);
  expect(await shop.count('Delivery', `recipient = '${SUPPORT}'`)).toBe(2);
  expect(await shop.count('Event', "name = 'NOTIFICATION_BOUNCED'")).toBe(0);
});
