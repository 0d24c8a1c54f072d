import { onTestFinished } from 'vitest';
import { expect, testWith } from '../../support/fixtures.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

/** A webhook that has arrived once. Nothing is sent again until `startSender` is called. */
async function deliveredWebhook({ shop, site }) {
  const path = `/${shop.slug}`;
  const hook = await shop.action({ webhook: { url: site.receiver.url + path, secret: 'hush' } });
  await shop.book(await shop.trip());
  async function startSender() {
    const sender = await site.addServer({ WAYPOST_ROLE: 'all' });
    onTestFinished(() => sender.stop());
    return sender;
  }
  const first = await startSender();
  const [{ id }] = await shop.deliveriesOf(hook, 'id');
  await first.stop();
  return {
    id,
    path,
    startSender,
    retry: () => shop.admin.call('retryDelivery', { id }),
    state: async () => (await shop.deliveriesOf(hook, 'status attempts error'))[0],
  };
}

test('retries that come before or during the attempt send once', async ({ shop, site }) => {
  const { path, startSender, retry, state } = await deliveredWebhook({ shop, site });
  const held = [];
  site.receiver.on(path, (reply) => held.push(reply));
  await Promise.all([retry(), retry()]);
  await startSender();
  await expect.poll(() => held.length).toBeGreaterThan(0);
  await retry();
  const jobs = "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'send-delivery'";
  expect(await site.sql(jobs)).toHaveLength(1);
  held[0].end();
  expect(await state()).toMatchObject({ status: 'DELIVERED', attempts: 2 });
  expect(site.receiver.at(path)).toHaveLength(2);
});

test('a report on the earlier sending does not cancel a retry', async ({ shop, site }) => {
  const { id, path, startSender, retry, state } = await deliveredWebhook({ shop, site });
  await retry();
  const response = await fetch(`${site.url}/messages/reports`, {
    method: 'POST',
    headers: { ...(await shop.key({ role: 'ADMIN' })).headers, 'content-type': 'application/json' },
    body: JSON.stringify({ deliveryId: id, status: 'BOUNCED' }),
  });
  expect(await response.json()).toEqual({ results: [{ deliveryId: id, outcome: 'RECORDED' }] });
  await startSender();
  expect(await state()).toEqual({ status: 'DELIVERED', attempts: 2, error: null });
  expect(site.receiver.at(path)).toHaveLength(2);
});
