import { areFilesAstray, mirrorFolder } from '../adapters/audit/mirror.ts';
import type { Services } from '../domain/context/context.ts';
import { unreadableCredentials } from '../messaging/doctor/unreadable-credentials.ts';
import { checkBackup } from '../platform/backup/check-backup.ts';
import type { Header } from '../platform/backup/format.ts';
import { demandNoServer, type Loaded, loadBackup } from '../platform/backup/load-backup.ts';
import { readSettings, type Settings } from '../platform/config/settings.ts';
import { givenSecret, stampOfSecret } from '../platform/config/token-secret.ts';
import { withMigrationLock } from '../platform/database/migrate.ts';
import { describeError, StartupError } from '../platform/errors.ts';
import { migrateJobs } from '../platform/jobs/runner.ts';
import { createLog } from '../platform/log.ts';
import { openServices, reachDatabase } from '../server/open-services.ts';
import { Teardown } from '../server/teardown.ts';

const SET_THE_SECRET =
  "Set WAYPOST_TOKEN_SECRET to the old server's. If that server had none set, it is in the file " +
  'token-secret in its data folder.';

function demandSecret(settings: Settings, { secretStamp }: Header): void {
  const secret = givenSecret(settings);
  if (!secretStamp || (secret && stampOfSecret(secret) === secretStamp)) return;
  throw new StartupError(
    `${secret ? "The token secret here is not the backup's." : 'The token secret is missing.'} ` +
      `${SET_THE_SECRET}\nIf it is lost, add --new-secret: everyone must then log in again, and ` +
      'the credentials of dispatchers, webhooks and payment providers must be set again.',
  );
}

async function load(settings: Settings, teardown: Teardown, file: string): Promise<Loaded> {
  const log = createLog(settings.WAYPOST_LOG_LEVEL);
  const { url, isDirect } = await reachDatabase(settings, teardown, log, { guest: false });
  return withMigrationLock(url, { isDirect }, async (client) => {
    // The embedded one is ours by now.
    if (settings.DATABASE_URL) await demandNoServer(client);
    return loadBackup(client, file, () => migrateJobs(url, log));
  }).catch((error) => {
    if (error instanceof StartupError) throw error;
    throw new StartupError(`Nothing was restored: ${describeError(error)}`);
  });
}

async function* thingsToDo(services: Services, { skipped }: Loaded): AsyncGenerator<string> {
  if (skipped.length > 0) yield `Left out, as they are not Waypost's: ${skipped.join(', ')}.`;
  const { length: unreadable } = await unreadableCredentials(services);
  if (unreadable > 0) {
    yield `Stored credentials that this token secret cannot read: ${unreadable}. ` +
      `${SET_THE_SECRET} If it is lost, set again those that \`waypost doctor\` names.`;
  }
  if (await areFilesAstray(services)) {
    yield `The audit files in ${mirrorFolder(services.settings)} go on past the backup, or are ` +
      'of another database. Move that folder away and keep it: it may be the only record of ' +
      'what happened since. The server then writes the restored chain anew.';
  }
}

export async function restore(file: string, { newSecret = false }): Promise<void> {
  const settings = readSettings(process.env, { needsSecrets: false });
  const header = await checkBackup(file);
  if (!newSecret) demandSecret(settings, header);
  const teardown = new Teardown();
  try {
    const loaded = await load(settings, teardown, file);
    const { rows, jobs } = loaded;
    console.log(`Restored the backup of ${header.madeAt}. Rows: ${rows}. Waiting jobs: ${jobs}.`);
    const { services, migrated } = await openServices(settings, teardown);
    for (const name of migrated) console.log(`Applied ${name}`);
    for await (const advice of thingsToDo(services, loaded)) console.log(`\n${advice}`);
  } finally {
    await teardown.run();
  }
}
