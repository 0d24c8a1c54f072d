import pg from 'pg';
import { SECOND } from '../clock.ts';
import type { Log } from '../log.ts';
import { REFUSAL } from './faults.ts';
import { forgetOutdatedPlans, OUTDATED_PLAN } from './prepared.ts';
import { WatchedClient } from './watch.ts';

/**
 * A plan that was made while a table was small would go on reading all of it as a rush fills it.
 * Before Postgres 18, a scan that cannot be avoided then looks so dear that it would be compiled.
 */
const PLANNER = '-c enable_seqscan=off -c jit=off';

/** In any other session zone, Prisma's driver stores instants shifted. */
const ZONE = '-c timezone=UTC';

/** By default a schema that is named after the role comes first, and would get our tables. */
const SCHEMA = '-c search_path=public';

/** A process that freezes, or whose machine vanishes, would otherwise keep its locks for hours. */
const ABANDONED = '-c idle_in_transaction_session_timeout=25s';

/** A pooler may refuse or ignore our options, so there `checkPooler` sees to zone and schema. */
function configFor(databaseUrl: string, own: string[], isPooler = false): pg.ClientConfig {
  const url = new URL(databaseUrl);
  const given = url.searchParams.get('options');
  const options = isPooler ? [given] : [...own, given, ZONE, SCHEMA];
  url.searchParams.delete('options');
  return {
    connectionString: url.href,
    options: options.filter(Boolean).join(' '),
    application_name: 'waypost',
    connectionTimeoutMillis: 10 * SECOND,
    keepAlive: true,
  };
}

/** Reads that start together in a transaction share its connection, and `pg` wants them in turn. */
function takeTurns(client: pg.PoolClient): void {
  const query = (...args: unknown[]): Promise<unknown> =>
    Reflect.apply(pg.Client.prototype.query, client, args);
  let last: Promise<unknown> = Promise.resolve();
  client.query = ((...args: unknown[]) => {
    if (typeof args.at(-1) === 'function') return query(...args);
    const next = (): Promise<unknown> => query(...args).catch(forgetOutdatedPlans);
    last = last.then(next, next);
    return last;
  }) as typeof client.query;
}

/**
 * Stands in for the pool's own `query`, which closes the connection after any error, and so would
 * close them all in a rush on a full departure.
 */
async function queryOn(
  pool: pg.Pool,
  query: string | pg.QueryConfig,
  values?: unknown[],
): Promise<pg.QueryResult> {
  const client = await pool.connect();
  try {
    const result = await client.query(query, values);
    client.release();
    return result;
  } catch (error) {
    const { code } = error as pg.DatabaseError;
    client.release(code !== REFUSAL);
    if (code !== OUTDATED_PLAN || typeof query === 'string' || !query.name) throw error;
    return queryOn(pool, { ...query, name: undefined }, values);
  }
}

/** An error event with no listener would end the process whenever Postgres restarts. */
export function createPool(
  url: string,
  size: number,
  log: Log,
  { isPooler = false } = {},
): pg.Pool {
  const pool = new pg.Pool({
    ...configFor(url, [PLANNER, ABANDONED], isPooler),
    Client: WatchedClient,
    max: size,
    idleTimeoutMillis: 60 * SECOND,
  });
  pool.on('error', (error) => {
    // `end` does not wait for its connections to close, so the embedded Postgres may stop first.
    if (!pool.ending) log.warn({ error }, 'connection lost');
  });
  pool.on('connect', (client) => takeTurns(client.on('error', () => {})));
  pool.query = queryOn.bind(null, pool) as typeof pool.query;
  return pool;
}

/** A connection outside the pool, for a session's locks or LISTEN. It emits `end` when lost. */
export async function connect(url: string): Promise<pg.Client> {
  const client = new WatchedClient(configFor(url, [PLANNER]));
  client.on('error', () => {});
  await client.connect();
  return client;
}
