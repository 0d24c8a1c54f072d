import { expect, onTestFinished, test } from 'vitest';
import { Site } from '../../support/site.ts';

/** Queues `count` events' worth of these actions, and only then starts a server that sends. */
async function backlog(count, actionsAt) {
  const site = await Site.start({ WAYPOST_ROLE: 'api' });
  onTestFinished(() => site.stop());
  const held = [];
  site.receiver.on('/hang', (reply) => held.push(reply));
  const shop = await site.shop();
  for (const action of actionsAt(`${site.receiver.url}/hang`)) {
    await shop.action({ ...action, triggers: [{ event: 'TIDE_TURNED' }] });
  }
  await shop.action({ webhook: { url: `${site.receiver.url}/well`, secret: 'hush' } });
  const trip = await shop.trip();
  for (let made = 0; made < count; made++) {
    await shop.admin.call('publishEvent', { input: { name: 'TIDE_TURNED' } });
  }
  const sender = await site.addServer({ WAYPOST_ROLE: 'all' });
  await expect.poll(() => held.length).toBeGreaterThanOrEqual(8);

  const order = await shop.book(trip);
  await expect.poll(() => site.receiver.at('/well')).toHaveLength(1);
  await expect.poll(() => site.smtp.to(order.contact.email)).toHaveLength(1);
  // Both came before the first hanging request ran out of time.
  expect(held.filter(({ destroyed }) => destroyed)).toEqual([]);
  function release() {
    site.receiver.on('/hang', (reply) => reply.end());
    for (const reply of held) reply.end();
  }
  return { site, shop, sender, held, release };
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('a hanging receiver with a backlog holds up neither others nor a shutdown', async () => {
  const { site, shop, sender, held, release } = await backlog(30, (url) =>
    many(10, () => ({ webhook: { url, secret: 'hush', maxAttempts: 1 } })),
  );
  await sender.stop();
  expect(held).toHaveLength(8);
  // The shutdown cut them off, and not their time limit, which would have been their end.
  expect(await shop.count('Delivery', "status = 'QUEUED' AND error ~ 'server stopped'")).toBe(8);
  expect(await site.sql('SELECT FROM graphile_worker.jobs WHERE locked_at IS NOT NULL')).toEqual(
    [],
  );

  release();
  await site.addServer({ WAYPOST_ROLE: 'all' });
  await site.settle();
  expect(await shop.count('Delivery', "event = 'TIDE_TURNED' AND status = 'DELIVERED'")).toBe(300);
  expect(site.receiver.at('/hang')).toHaveLength(308);
});

test('nor do ten hanging receivers, and mails that wait for a hanging link', async () => {
  const { release } = await backlog(9, (url) => [
    {
      email: {
        subject: 'Map',
        text: 'Here',
        to: ['a@example.com'],
        files: [{ filename: 'a', href: url }],
      },
    },
    ...many(10, (index) => ({ webhook: { url: `${url}?${index}`, secret: 'hush' } })),
  ]);
  release();
});
