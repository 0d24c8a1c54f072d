import { randomUUID } from 'node:crypto';
import { inject } from 'vitest';
import { onDatabase, runSql } from './sql.ts';

/** Returns the address of a new database: migrated and with an administrator, unless `empty`. */
export async function newDatabase({ empty = false } = {}) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const url = inject('postgresUrl');
  await runSql(url, `CREATE DATABASE ${name} TEMPLATE ${empty ? 'template1' : 'migrated'}`);
  return onDatabase(url, name);
}
