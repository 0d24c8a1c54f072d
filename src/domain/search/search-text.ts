// Finds orders and clients by their rows in `SearchText`.
import { Prisma, type SearchKind } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { hasTerm, type Search, searchFor } from './terms.ts';

const { sql, raw, join } = Prisma;

/** A word that fills its page from so many rows is too common to be worth looking up. */
const NEWEST = 5000;
/** Anything shorter would turn up in random codes by chance. */
const SHORTEST_CODE = 6;

/** Conditions on a column `id`. */
export interface Matches {
  /** For a list that is short already: each of its rows is checked. */
  each: Prisma.Sql;
  /** Through the index, which takes as long as there are matches. */
  all: Prisma.Sql;
  /** Only among the newest rows, which takes the same time however many there are. */
  newest: Prisma.Sql;
}

function isMatch({ terms, whole }: Search, withEmails: boolean): Prisma.Sql {
  if (terms.length === 0) return sql`false`;
  const each = terms.map((term) => {
    const inWords = hasTerm(sql`words`, term);
    return withEmails ? sql`(${inWords} OR strpos(emails, ${term.typed}) > 0)` : inWords;
  });
  const inCodes = whole.length < SHORTEST_CODE ? sql`false` : sql`strpos(codes, ${whole}) > 0`;
  return sql`(${join(each, ' AND ')} OR ${inCodes})`;
}

export async function matchesOf(
  ctx: Context,
  kind: SearchKind,
  given: string,
  { withEmails = true } = {},
): Promise<Matches> {
  const search = await searchFor(ctx, given);
  const match = isMatch(search, withEmails);
  const ofKind = sql`"SearchText" WHERE kind = ${raw(`'${kind}'`)}`;
  const inWorkspace = sql`"workspaceId" = ${ctx.workspace.id}::uuid`;
  const among = (rows: Prisma.Sql): Prisma.Sql =>
    sql`id = ANY(ARRAY(SELECT id FROM (${rows}) texts WHERE ${inWorkspace} AND ${match}))`;
  const keys = search.terms
    .filter(({ word }) => Buffer.byteLength(word) >= 3)
    .map(({ word }) => sql`trigrams(${word})`);
  const each = sql`id IN (SELECT id FROM ${ofKind} AND ${inWorkspace} AND ${match})`;
  // OFFSET keeps the other conditions out, which would offer the planner a worse index.
  const indexed = (): Prisma.Sql => sql`SELECT * FROM ${ofKind}
    AND trigrams(words || without_punctuation(emails) || codes) @> (${join(keys, ' || ')}) OFFSET 0`;
  return {
    each,
    all: keys.length > 0 ? among(indexed()) : each,
    newest: among(sql`SELECT * FROM ${ofKind} AND ${inWorkspace} ORDER BY id DESC LIMIT ${NEWEST}`),
  };
}
