import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../support/process.ts';

const MIGRATION = join(PROJECT, 'prisma/migrations/20261221000000_order_changes/migration.sql');

/** Brings rows that a test has written in the first release's form up to date. */
export function upgradeData(site) {
  return site.sql(readFileSync(MIGRATION, 'utf8').split('change keys up to date.')[1]);
}
