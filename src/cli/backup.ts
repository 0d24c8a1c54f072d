import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { writeBackup } from '../platform/backup/write-backup.ts';
import { readSettings, type Settings } from '../platform/config/settings.ts';
import { givenSecret, homeOfSecret, stampOfSecret } from '../platform/config/token-secret.ts';
import { withMigrationLock } from '../platform/database/migrate.ts';
import { describeError, StartupError } from '../platform/errors.ts';
import { createLog } from '../platform/log.ts';
import { reachDatabase } from '../server/open-services.ts';
import { Teardown } from '../server/teardown.ts';

/** A link is followed, as the finished file would otherwise take the link's place. */
async function targetOf(file: string): Promise<string> {
  const path = await realpath(file).catch(() => resolve(file));
  const earlier = await stat(path).catch(() => undefined);
  if (file === '-' || (earlier && !earlier.isFile()))
    throw new StartupError(`A backup goes into a file, and ${file} is not one.`);
  return path;
}

/** Any other command would make a new database here, and its backup would look like a good one. */
function demandDatabase({ DATABASE_URL: url, WAYPOST_DATA_DIR: folder }: Settings): void {
  if (url || existsSync(join(folder, 'postgres'))) return;
  throw new StartupError(
    `There is no database in ${folder}. Set WAYPOST_DATA_DIR or DATABASE_URL as for the server.`,
  );
}

export async function backUp(file: string): Promise<void> {
  const settings = readSettings(process.env, { needsSecrets: false });
  demandDatabase(settings);
  const path = await targetOf(file);
  const secret = givenSecret(settings);
  const secretStamp = secret ? stampOfSecret(secret) : null;
  const teardown = new Teardown();
  let isInterrupted = false;
  try {
    const log = createLog(settings.WAYPOST_LOG_LEVEL);
    const { url, isDirect } = await reachDatabase(settings, teardown, log, { guest: true });
    await withMigrationLock(url, { isDirect }, (client) => {
      function interrupt(): void {
        isInterrupted = true;
        void client.end();
      }
      // The backup then fails as on any lost connection, and clears up after itself.
      for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, interrupt);
      return writeBackup(client, path, secretStamp);
    });
  } catch (error) {
    if (error instanceof StartupError) throw error;
    const cause = isInterrupted ? 'it was interrupted.' : describeError(error);
    throw new StartupError(`No backup was written: ${cause}`);
  } finally {
    await teardown.run();
  }
  const kilobytes = Math.ceil((await stat(path)).size / 1000).toLocaleString('en');
  console.log(`Wrote ${path} (${kilobytes} kB).`);
  console.log(`A restore also needs the token secret. Keep a copy of ${homeOfSecret(settings)}.`);
}
