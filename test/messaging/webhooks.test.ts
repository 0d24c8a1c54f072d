import { createHmac } from 'node:crypto';
import { expect, test } from '../support/fixtures.ts';

test('a webhook has its envelope, and a signature of the very bytes that arrive', async ({
  shop,
  site,
}) => {
  const action = await shop.action({
    webhook: { url: `${site.receiver.url}/signed`, secret: 'hush' },
  });
  const order = await shop.book(await shop.trip({ name: 'Café 🐋 "tour"' }));
  const [delivery] = await shop.deliveriesOf(action, 'id status');
  const [{ json, raw, headers }] = site.receiver.at('/signed');
  expect(delivery.status).toBe('DELIVERED');
  expect(json).toMatchObject({
    version: 'v1',
    event: 'OrderConfirmed',
    actionCode: action.code,
    deliveryId: delivery.id,
    workspaceId: shop.id,
    context: { order: { code: order.code, total: '100.00', trip: { name: 'Café 🐋 "tour"' } } },
  });
  expect(headers['x-waypost-signature']).toBe(
    `sha256=${createHmac('sha256', 'hush').update(raw).digest('hex')}`,
  );
});
