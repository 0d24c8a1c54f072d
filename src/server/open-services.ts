import type { Services } from '../domain/context/context.ts';
import { modulesOf } from '../messaging/director/modules.ts';
import { type Clock, systemClock } from '../platform/clock.ts';
import type { Settings } from '../platform/config/settings.ts';
import { tokenSecret } from '../platform/config/token-secret.ts';
import { checkPooler } from '../platform/database/check-pooler.ts';
import { createClient } from '../platform/database/client.ts';
import { createPool } from '../platform/database/connect.ts';
import { migrate } from '../platform/database/migrate.ts';
import { startSignals } from '../platform/database/signals.ts';
import { startEmbedded } from '../platform/embedded/start-embedded.ts';
import { createLog, type Log } from '../platform/log.ts';
import { createMeters } from '../platform/meters.ts';
import { openDocument } from './adapters.ts';
import { gatewaysWith } from './gateways.ts';
import type { Teardown } from './teardown.ts';

export interface OpenOptions {
  clock?: Clock;
  /** The server's own address. Left out by a command, which may then share a server's Postgres. */
  url?: string;
}

export interface Opened {
  services: Services;
  /** Past any pooler: for what needs a session of its own. */
  databaseUrl: string;
  migrated: string[];
}

/** The database's address past any pooler. Where none is set, it starts the embedded one. */
export async function reachDatabase(
  settings: Settings,
  teardown: Teardown,
  log: Log,
  { guest }: { guest: boolean },
): Promise<{ url: string; isDirect: boolean }> {
  const url = settings.DATABASE_DIRECT_URL ?? settings.DATABASE_URL;
  if (url) return { url, isDirect: Boolean(settings.DATABASE_DIRECT_URL) };
  const postgres = await startEmbedded(settings.WAYPOST_DATA_DIR, log, { guest });
  teardown.add(postgres.stop);
  return { url: postgres.url, isDirect: false };
}

/** Starts or reaches the database, migrates it, and builds what domain functions need. */
export async function openServices(
  settings: Settings,
  teardown: Teardown,
  { clock = systemClock, url }: OpenOptions = {},
): Promise<Opened> {
  const log = createLog(settings.WAYPOST_LOG_LEVEL);
  const { url: databaseUrl } = await reachDatabase(settings, teardown, log, { guest: !url });
  const poolerUrl = settings.DATABASE_DIRECT_URL && settings.DATABASE_URL;
  const isPooler = Boolean(poolerUrl);
  const migrated = await migrate(databaseUrl, log, { isDirect: isPooler });

  const pool = createPool(poolerUrl ?? databaseUrl, settings.WAYPOST_POOL_SIZE, log, { isPooler });
  const db = createClient(pool, { prepares: settings.WAYPOST_PREPARED_STATEMENTS ?? !isPooler });
  teardown.add(() => db.$disconnect().finally(() => pool.end()));
  if (isPooler) await checkPooler(pool, databaseUrl);
  const signals = startSignals(databaseUrl, log);
  teardown.add(signals.stop);

  const secret = tokenSecret(settings);
  const address = settings.WAYPOST_PUBLIC_URL ?? url ?? `http://127.0.0.1:${settings.PORT}`;
  const publicUrl = address.replace(/\/+$/, '');
  return {
    services: {
      db,
      clock,
      log,
      meters: createMeters(pool, settings.WAYPOST_ROLE),
      signals,
      settings,
      secret,
      publicUrl,
      gateway: gatewaysWith(settings),
      document: openDocument,
      modulesIn: (ctx) => modulesOf(ctx, { workspace: ctx.workspace }),
    },
    databaseUrl,
    migrated,
  };
}
