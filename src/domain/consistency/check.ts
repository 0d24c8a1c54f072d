import { Prisma } from '../../platform/database/client.ts';
import type { Services } from '../context/context.ts';

/** The most rows that a finding names. */
const NAMED = 20;

export interface Finding {
  /** Stable, such as `oversold`. */
  check: string;
  problem: string;
  advice: string;
  /** How many rows are at fault, of which `rows` has the first. */
  count: number;
  rows: Record<string, unknown>[];
}

export interface Check extends Pick<Finding, 'problem' | 'advice'> {
  /** Selects what is wrong, and nothing where all is well. */
  faults(now: Date): Prisma.Sql;
}

export type Checks = Record<string, Check>;

/** A finding, or none if no row is at fault. */
export function findingOf(
  about: Omit<Finding, 'count' | 'rows'>,
  rows: Finding['rows'],
): Finding[] {
  return rows.length > 0 ? [{ ...about, count: rows.length, rows: rows.slice(0, NAMED) }] : [];
}

/** Postgres does the comparing, so the size of the database costs this process no memory. */
export async function runChecks({ db, clock }: Services, checks: Checks): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [check, { problem, advice, faults }] of Object.entries(checks)) {
    const found = await db.$queryRaw<{ row: Record<string, unknown>; count: number }[]>`
      SELECT to_json(fault) AS row, count(*) OVER ()::int AS count
      FROM (${faults(clock.now())}) fault LIMIT ${Prisma.raw(String(NAMED))}`;
    const rows = found.map(({ row }) => row);
    if (found[0]) findings.push({ check, problem, advice, count: found[0].count, rows });
  }
  return findings;
}
