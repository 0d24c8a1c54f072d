// Postgres parses and plans a named statement once for each connection, and not at each run.
import pg from 'pg';

/** A statement whose text is put together can have any number of forms, and each takes memory. */
const MAX_NAMED = 500;

const names = new Map<string, string>();
let given = 0;

/**
 * Names the statements that are written by hand. Those that Prisma writes stay unnamed: they vary
 * with every filter and length of list, and are best planned for the values at hand.
 */
export function statementName({ sql }: { sql: string }): string {
  const isNew = !names.has(sql) && names.size < MAX_NAMED && !sql.includes('"public".');
  if (isNew) names.set(sql, `waypost_${given++}`);
  return names.get(sql) ?? '';
}

/** What a prepared `SELECT *` fails with, for good, once a newer server has added a column. */
export const OUTDATED_PLAN = '0A000';

/** For `catch`: after that failure, every statement is prepared anew under another name. */
export function forgetOutdatedPlans(error: unknown): never {
  if (error instanceof pg.DatabaseError && error.code === OUTDATED_PLAN) names.clear();
  throw error;
}
