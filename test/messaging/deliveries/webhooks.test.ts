import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { HOUR } from '../../../src/platform/clock.ts';
import { exampleIn } from '../../support/doc-examples.ts';
import { expect, failure, test } from '../../support/fixtures.ts';

const signature = (secret, raw) =>
  `sha256=${createHmac('sha256', secret).update(raw).digest('hex')}`;

/** A webhook on a path of its own. `fire` publishes its event and returns the request. */
async function hook(shop, settings = {}) {
  const { receiver } = shop.site;
  const webhook = { url: `${receiver.url}/${shop.slug}`, secret: 'hush', ...settings };
  const action = await shop.action({ webhook, triggers: [{ event: 'TIDE_TURNED' }] });
  async function fire() {
    await shop.admin.call('publishEvent', { input: { name: 'TideTurned', data: { metres: 2 } } });
    await shop.site.settle();
    return receiver.at(`/${shop.slug}`).at(-1);
  }
  return { ...action, fire };
}

test('a webhook has its envelope, the whole order and five headers', async ({ shop, site }) => {
  const webhook = { url: `${site.receiver.url}/signed`, secret: 'hush' };
  const action = await shop.action({ name: 'CRM', webhook });
  const name = 'Café 🐋 & "tour" <3';
  const order = await shop.book(await shop.trip({ name }), { adults: 2, children: 1 });
  const [delivery] = await shop.deliveriesOf(action, 'id status');
  const [{ json, raw, headers, method }] = site.receiver.at('/signed');
  expect([method, delivery.status]).toEqual(['POST', 'DELIVERED']);
  expect(json).toEqual({
    version: 'v1',
    event: 'OrderConfirmed',
    eventId: expect.any(Number),
    actionId: action.id,
    actionCode: action.code,
    actionName: 'CRM',
    deliveryId: delivery.id,
    workspaceId: shop.id,
    timestamp: expect.stringMatching(/^2027-01-15T12:0.*Z$/),
    context: expect.any(Object),
  });
  expect(json.context.order).toMatchObject({
    code: order.code,
    status: 'CONFIRMED',
    total: '250.00',
    trip: { name },
    client: { email: order.contact.email, firstName: 'Anna' },
    participants: [{ type: 'ADULT' }, { type: 'ADULT' }, { type: 'CHILD' }],
    bookings: [{ productName: 'Ticket', total: '250.00' }],
    externalReferences: expect.anything(),
  });
  expect(Object.keys(json.context.order.participants[0]).join(' ')).toBe(
    'id type name email phone gender nationality address dateOfBirth ' +
      'passportNumber passportCountry passportExpiresOn waiverSignatures inputFields admittedAt noShowAt',
  );
  expect(headers).toMatchObject({
    'content-type': 'application/json',
    'x-waypost-event': 'OrderConfirmed',
    'x-waypost-delivery-id': delivery.id,
    'x-waypost-action-code': action.code,
    'x-waypost-signature': signature('hush', raw),
  });
  expect(new Date(headers['x-waypost-timestamp'] * 1000).toISOString()).toMatch(/^2027-01-15T12/);
});

test('the X-Itsy prefix replaces ours', async ({ shop }) => {
  const { headers, raw } = await (await hook(shop, { headerPrefix: 'X-Itsy' })).fire();
  expect(Object.keys(headers).filter((it) => it.startsWith('x-'))).toEqual(
    ['event', 'delivery-id', 'action-code', 'timestamp', 'signature'].map((it) => `x-itsy-${it}`),
  );
  expect(headers['x-itsy-signature']).toBe(signature('hush', raw));
});

test('the Standard Webhooks library accepts both secrets of a rotation', async ({ shop, site }) => {
  site.setTime(new Date().toISOString());
  const secret = `whsec_${Buffer.alloc(24, 0xfb).toString('base64')}`;
  const { id, fire } = await hook(shop);
  await shop.admin.call('rotateWebhookSecret', { id, secret });
  const { raw, headers, json } = await fire();
  expect(new Webhook(secret).verify(raw, headers)).toEqual(json);
  expect(new Webhook('hush', { format: 'raw' }).verify(raw, headers)).toEqual(json);
  expect(() => new Webhook(secret).verify(`${raw} `, headers)).toThrow();
});

test("the manual's recipe verifies a request, through a rotation", async ({ shop, site }) => {
  const source = encodeURIComponent(exampleIn('webhooks.md', 'js'));
  const { isFromWaypost } = await import(`data:text/javascript,${source}`);
  const { id, fire } = await hook(shop, { secret: 'one' });
  async function accepted() {
    const { raw, headers } = await fire();
    expect(isFromWaypost(`${raw} `, headers, 'one')).toBe(false);
    return ['one', 'two', 'three'].filter((secret) => isFromWaypost(raw, headers, secret));
  }
  expect(await accepted()).toEqual(['one']);
  const rotate = () =>
    shop.admin.call('rotateWebhookSecret', { id, secret: 'two', overlapHours: 2 });
  await rotate();
  // A caller who lost the answer repeats it, which must not end the overlap.
  await rotate();
  await shop.admin.call('updateAction', { id, input: { webhook: { method: 'PUT' } } });
  expect(await accepted()).toEqual(['one', 'two']);
  await site.advance(2 * HOUR);
  expect(await accepted()).toEqual(['two']);
  await shop.admin.call('rotateWebhookSecret', { id, secret: 'one' });
  await shop.admin.call('updateAction', { id, input: { webhook: { secret: 'three' } } });
  expect(await accepted()).toEqual(['three']);
});

test('PUT and custom headers are sent, and no secret is kept in the clear', async ({
  shop,
  site,
}) => {
  site.receiver.on(`/${shop.slug}`, (reply, { headers }) => reply.end(headers.authorization));
  const headers = [{ name: 'Authorization', value: 'Bearer puffin-token' }];
  const action = await hook(shop, { method: 'PUT', headers, secret: 'puffin-secret' });
  expect(await action.fire()).toMatchObject({
    method: 'PUT',
    headers: { authorization: 'Bearer puffin-token' },
    json: { event: 'TideTurned', context: { data: { metres: 2 } } },
  });
  expect(await shop.deliveriesOf(action, 'history { detail }')).toEqual([
    { history: [{ detail: 'HTTP 200 ***' }] },
  ]);
  for (const table of ['Action', 'Event', 'Delivery']) {
    expect(await shop.count(table, `"${table}"::text LIKE '%puffin%'`)).toBe(0);
  }
});

test('reserved and malformed headers are refused', async ({ shop }) => {
  const names = ['X-Waypost-Event', 'x-itsy-a', 'Content-Type', 'HOST', 'webhook-id', 'a b'];
  for (const name of names) {
    const { field } = await failure(hook(shop, { headers: [{ name, value: 'x' }] }));
    expect(field, name).toBe('webhook.headers[0].name');
  }
  const twoLines = hook(shop, { headers: [{ name: 'A', value: 'x\r\nB: y' }] });
  expect((await failure(twoLines)).field).toBe('webhook.headers[0].value');
  expect((await failure(hook(shop, { secret: '' }))).field).toBe('webhook.secret');
});
