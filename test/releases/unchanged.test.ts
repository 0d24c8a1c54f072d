import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/api/graphql/schema.ts';
import { knownMigrations } from '../../src/platform/database/migrate.ts';

const read = (path: string) => readFileSync(new URL(path, import.meta.url));

/** With their SHA-256. To change what one did, add a migration. */
const RELEASED_MIGRATIONS = [
  ['20261220000000_tables', '1ce13cc077939580ff6223d46781c65452758bf81aaa0e4f94fd6a252b06584a'],
  ['20261220000100_rules', 'ce4601ee65d3f5d3f25f2e92726a6a542efee1f12814eed767fd919d3e00a349'],
  [
    '20261220000200_event_standing',
    '9fa901b8d0c097d42b4ec2b52325befc2d52d9603b07b3547d40a98a3b4ab57f',
  ],
];

test('the GraphQL schema has no breaking change from release 0.1.0', () => {
  const released = buildSchema(read('0.1.0/schema.graphql').toString());
  expect(findBreakingChanges(released, schema)).toEqual([]);
});

test('the released migrations come first, and are unchanged', () => {
  const hashOf = (name: string) =>
    createHash('sha256')
      .update(read(`../../prisma/migrations/${name}/migration.sql`))
      .digest('hex');
  const first = knownMigrations().slice(0, RELEASED_MIGRATIONS.length);
  expect(first.map((name) => [name, hashOf(name)])).toEqual(RELEASED_MIGRATIONS);
});
