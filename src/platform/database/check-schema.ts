// Waypost's tables are in the schema `public`, where Prisma looks for them.
import type pg from 'pg';
import { StartupError } from '../errors.ts';
import type { Log } from '../log.ts';

const STANDING = `SELECT quote_ident(current_user) AS role,
  to_regnamespace('public') IS NOT NULL AS "isThere",
  coalesce(has_schema_privilege(to_regnamespace('public'), 'CREATE'), false) AS "mayCreate",
  to_regclass('"Workspace"') IS NOT NULL AS "isInUse"`;

/** In Prisma's way, or in Postgres's own. */
function schemaNamedIn(url: string): string | undefined {
  const { searchParams } = new URL(url);
  const inOptions = searchParams.get('options')?.match(/search_path=([^\s,]+)/)?.[1];
  return [searchParams.get('schema'), inOptions].find((it) => it && it !== 'public') ?? undefined;
}

/** A database that is in use with another schema in its address goes on working, as it always has. */
export async function checkSchema(client: pg.Client, url: string, log: Log): Promise<void> {
  const [{ role, isThere, mayCreate, isInUse }] = (await client.query(STANDING)).rows;
  const named = schemaNamedIn(url);
  if (named) {
    const problem =
      `The database's address names the schema "${named}", but Waypost keeps its tables in ` +
      '"public". Take the schema out of the address';
    if (!isInUse) throw new StartupError(`${problem}, and give Waypost a database of its own.`);
    log.warn(`${problem}.`);
  }
  if (isInUse || mayCreate) return;
  const remedy = isThere
    ? `GRANT USAGE, CREATE ON SCHEMA public TO ${role}`
    : `CREATE SCHEMA public AUTHORIZATION ${role}`;
  throw new StartupError(
    `Waypost keeps its tables in the schema "public", and cannot create them there. ` +
      `As the database's owner, run ${remedy}.`,
  );
}
