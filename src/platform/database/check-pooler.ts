import type pg from 'pg';
import { describeError, StartupError } from '../errors.ts';
import { connect } from './connect.ts';

const UTC = /^(Etc\/)?(UTC|UCT|GMT|Universal|Zulu)$/i;

const SESSION = `SELECT current_setting('timezone') AS zone, quote_ident(current_user) AS role,
  to_regclass('"Workspace"') = to_regclass('public."Workspace"') AS "findsTables",
  current_database() || extract(epoch FROM pg_postmaster_start_time()) AS database`;

/** A pooler's sessions are not ours to set up, so they are checked. */
export async function checkPooler(pool: pg.Pool, directUrl: string): Promise<void> {
  const { rows } = await pool.query(SESSION).catch((error) => {
    throw new StartupError(`Cannot reach the pooler (DATABASE_URL): ${describeError(error)}`);
  });
  const [{ zone, role, database, findsTables }] = rows;
  const client = await connect(directUrl);
  const direct = await client.query(SESSION).finally(() => client.end());
  if (direct.rows[0].database !== database) {
    throw new StartupError('DATABASE_URL and DATABASE_DIRECT_URL must lead to the same database.');
  }
  if (!UTC.test(zone)) {
    throw new StartupError(
      `Sessions through DATABASE_URL must be in UTC, but are in ${zone}. ` +
        `Run ALTER ROLE ${role} SET timezone = 'UTC', and restart the pooler.`,
    );
  }
  if (!findsTables) {
    throw new StartupError(
      'Sessions through DATABASE_URL do not find the tables in the schema "public". ' +
        `Run ALTER ROLE ${role} SET search_path = public, and restart the pooler.`,
    );
  }
}
