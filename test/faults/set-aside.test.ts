import { expect, failure, test } from '../support/fixtures.ts';

const LISTED = 'totalCount nodes { id name orderId error }';

/** A step in processing an event, the table that it writes, and how an order's row is told. */
test.for([
  ['making its delivery', 'Delivery', (id) => `"orderId" <> '${id}'`],
  ['claiming it', 'TimelineEntry', (id) => `"orderId" <> '${id}'`],
  ['auditing it', 'AuditEntry', (id) => `line NOT LIKE '%${id}%'`],
])('an event that fails in %s is listed and retried', async (row, { shop, site }) => {
  const [, table, without] = row;
  const trip = await shop.trip();
  const [bad, good] = [await shop.book(trip), await shop.book(trip)];
  await site.settle();
  await site.sql(
    `ALTER TABLE "${table}" ADD CONSTRAINT poison CHECK (${without(bad.id)}) NOT VALID`,
  );
  await shop.cancel(bad);
  await shop.cancel(good);
  expect(await shop.mailsFor(good)).toHaveLength(2);
  expect(await shop.mailsFor(bad)).toHaveLength(1);

  const list = (as) => as.call('setAsideEvents', {}, LISTED);
  const { nodes } = await list(shop.admin);
  expect(nodes).toMatchObject([
    { name: 'ORDER_CANCELLED', orderId: bad.id, error: expect.stringContaining('poison') },
  ]);
  expect(await list((await site.shop()).admin)).toEqual({ totalCount: 0, nodes: [] });

  await site.sql(`UPDATE "Event" SET "retryAt" = '2100-01-01' WHERE failures > 0;
    ALTER TABLE "${table}" DROP CONSTRAINT poison`);
  const [{ id }] = nodes;
  await shop.admin.call('retryEvent', { id });
  await expect.poll(() => site.smtp.to(bad.contact.email)).toHaveLength(2);
  expect((await list(shop.admin)).totalCount).toBe(0);
  expect(await shop.count('AuditEntry', `line LIKE '%ORDER_CANCELLED%${bad.id}%'`)).toBe(1);
  expect((await failure(shop.admin.call('retryEvent', { id }))).code).toBe('NOT_FOUND');
});
