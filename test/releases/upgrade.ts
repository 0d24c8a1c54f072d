import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createServer } from '../../src/index.ts';
import { elsewhere, run, succeed } from '../backup/steps.ts';
import { Api } from '../support/api.ts';
import { ADMIN, BASE_ENV } from '../support/constants.ts';
import { PROJECT } from '../support/process.ts';
import { runSql } from '../support/sql.ts';

const FOLDER = join(PROJECT, 'test/releases/0.1.0');

/** What was noted when a backup was made. */
export const notesOn = (name: string) =>
  JSON.parse(readFileSync(join(FOLDER, `${name}.json`), 'utf8'));

/** Restores and migrates a backup by release 0.1.0, and serves it at the time that it was made. */
export async function upgrade(name: string) {
  const env = await elsewhere({ ...BASE_ENV, WAYPOST_PUBLIC_URL: 'https://booking.example' });
  await succeed(['restore', join(FOLDER, `${name}.backup`)], env);
  const { now } = notesOn(name);
  const clock = { now: () => new Date(now) };
  const server = await createServer({ env: { ...env, WAYPOST_ROLE: 'api' }, clock });
  onTestFinished(() => server.stop());
  const api = new Api(server.url);
  return {
    admin: api.with({ authorization: `Bearer ${await api.login(ADMIN)}`, 'x-workspace': 'fjord' }),
    sql: (text: string, values?: unknown[]) => runSql(env.DATABASE_URL, text, values),

    /** The doctor's findings, by check. */
    async doctor() {
      // No worker runs, and by the doctor's own clock this server's events would have waited long.
      await runSql(env.DATABASE_URL, 'DELETE FROM "Event" WHERE "processedAt" IS NULL');
      const { stdout, stderr } = await run(['doctor', '--only', 'data', '--json'], env);
      if (!stdout) throw new Error(`waypost doctor failed: ${stderr}`);
      return Object.fromEntries(JSON.parse(stdout).findings.map((it) => [it.check, it]));
    },
  };
}
