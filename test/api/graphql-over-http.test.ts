import { auditServer } from 'graphql-http';
import { expect, test } from '../support/fixtures.ts';

test('the server passes every audit of the GraphQL over HTTP specification', async ({ site }) => {
  const results = await auditServer({ url: `${site.url}/graphql` });
  expect(results.length).toBeGreaterThan(50);
  const failed = results.filter(({ status }) => status !== 'ok');
  expect(failed.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});
