// `npm run migration -- NAME` writes the SQL from the existing migrations to the Prisma schema.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { schemaDiff } from './schema-diff.js';
import { build, root } from './set-up.js';

const [name] = process.argv.slice(2);
if (!/^[a-z][a-z0-9_]*$/.test(name ?? '')) {
  console.error('Name the migration in lower case: npm run migration -- add_tickets');
  process.exit(1);
}

build();
const { startEmbedded } = await import('../dist/platform/embedded/start-embedded.js');
const { migrate } = await import('../dist/platform/database/migrate.js');
const { createLog } = await import('../dist/platform/log.js');

const log = createLog('warn');
const scratch = mkdtempSync(join(tmpdir(), 'waypost-migration-'));
const postgres = await startEmbedded(scratch, log);
try {
  await migrate(postgres.url, log);
  const sql = await schemaDiff(postgres.url);
  const stamp = new Date().toISOString().replace(/\D/g, '').slice(0, 14);
  const folder = join(root, 'prisma/migrations', `${stamp}_${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'migration.sql'), sql);
  console.log(`Wrote ${folder}${sql ? '' : ' (empty: the Prisma schema has not changed)'}`);
} finally {
  await postgres.stop();
  rmSync(scratch, { recursive: true });
}
