// Finds orders and clients by their rows in `SearchText`.
import { v7 as newId } from 'uuid';
import { Prisma, type SearchKind } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { hasTerm, type Search, searchFor, type Term } from './terms.ts';

const { sql, raw, join } = Prisma;

const KEYS = sql`search_keys(id, words, emails, codes)`;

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
  /** Each is among more of the newest rows, and takes the same time however many came before. */
  newest: Prisma.Sql[];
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

/** The trigrams that cover a word, as `trigrams` numbers them. Each more would cost its whole list. */
function keysOf({ word, typed }: Term): number[] {
  const own = typed.split('@')[0]?.replace(/[^\p{L}\p{N}]/gu, '') ?? '';
  // Many share an address's domain.
  const bytes = Buffer.from(own.length > 5 && word.startsWith(own) ? own : word);
  const starts = Array.from({ length: Math.ceil(bytes.length / 3) }, (_, at) => at * 3);
  return bytes.length < 3
    ? []
    : starts.map((at) => bytes.readUIntBE(Math.min(at, bytes.length - 3), 3));
}

/** The keys of the rows of the last 50 to 100 days: see `search_keys`. */
function recentKeys(): number[] {
  const now = Number.parseInt(newId().slice(0, 4), 16);
  return [now - 1, now, now + 1].map((it) => -it);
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
  const each = sql`id IN (SELECT id FROM ${ofKind} AND ${inWorkspace} AND ${match})`;
  const latest = among(
    sql`SELECT * FROM ${ofKind} AND ${inWorkspace} ORDER BY id DESC LIMIT ${NEWEST}`,
  );
  const keys = search.terms.flatMap(keysOf);
  if (keys.length === 0) return { each, all: each, newest: [latest] };
  // OFFSET keeps the other conditions out, which would offer the planner a worse index.
  const indexed = (more: Prisma.Sql): Prisma.Sql =>
    among(sql`SELECT * FROM ${ofKind} AND ${KEYS} @> ${keys}::int[] AND ${more} OFFSET 0`);
  const recent = indexed(sql`${KEYS} && ${recentKeys()}::int[]`);
  return { each, all: indexed(sql`true`), newest: [latest, recent] };
}
