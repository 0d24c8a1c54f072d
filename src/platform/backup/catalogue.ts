// What a database holds, asked of Postgres itself, so that a new table needs no entry here.
import type pg from 'pg';

export interface Table {
  name: string;
  columns: string[];
}

const IS_OURS = `c.relnamespace = 'public'::regnamespace AND NOT EXISTS (
  SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;

/** Less the record of migrations, the tables of extensions, and columns that Postgres computes. */
export async function tablesIn(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT relname AS name, ARRAY(
      SELECT attname::text FROM pg_attribute
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
      ORDER BY attnum) AS columns
    FROM pg_class c WHERE relkind = 'r' AND relname <> '_prisma_migrations' AND ${IS_OURS}
    ORDER BY relname`);
  return rows;
}

/** Those that have been used. */
export async function sequencesIn(client: pg.Client): Promise<{ name: string; value: string }[]> {
  const { rows } = await client.query(`
    SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
    WHERE schemaname = 'public' AND last_value IS NOT NULL ORDER BY 1`);
  return rows;
}

export function quoted(client: pg.Client, names: string[]): string {
  return names.map((name) => client.escapeIdentifier(name)).join(', ');
}

/**
 * Statements that take away, and put back, all that acts on each row as it is loaded. Triggers and
 * foreign keys would refuse rows that come in another order than they were made in, and an index
 * is quicker built at once. The owner of the tables may run all of these.
 */
export async function obstaclesIn(client: pg.Client): Promise<{ drop: string; add: string }[]> {
  const { rows } = await client.query(`
    WITH ours AS (SELECT oid, oid::regclass AS name FROM pg_class c WHERE ${IS_OURS})
    SELECT CASE contype WHEN 'f' THEN 1 ELSE 2 END AS turn,
      format('ALTER TABLE %s DROP CONSTRAINT %I', name, conname) AS drop,
      format('ALTER TABLE %s ADD CONSTRAINT %I %s', name, conname, pg_get_constraintdef(k.oid)) AS add
    FROM pg_constraint k JOIN ours ON ours.oid = conrelid WHERE contype IN ('f', 'p', 'u')
    UNION ALL
    SELECT 2, format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
    FROM pg_index JOIN ours ON ours.oid = indrelid
    WHERE NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND contype <> 'f')
    UNION ALL
    SELECT 2, format('ALTER TABLE %s DISABLE TRIGGER %I', name, tgname),
      format('ALTER TABLE %s ENABLE TRIGGER %I', name, tgname)
    FROM pg_trigger JOIN ours ON ours.oid = tgrelid WHERE NOT tgisinternal AND tgenabled = 'O'
    ORDER BY turn`);
  return rows;
}

/** Makes COPY's text the same on every server, and lifts the limits that suit requests. */
export async function prepareForCopying(client: pg.Client): Promise<void> {
  await client.query(`
    SET search_path = public; SET row_security = off; SET enable_seqscan = on;
    SET DateStyle = ISO; SET IntervalStyle = postgres; SET extra_float_digits = 3;
    SET bytea_output = hex;
    SELECT set_config(name, '0', false) FROM pg_settings WHERE name IN ('statement_timeout',
      'lock_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout')`);
}
