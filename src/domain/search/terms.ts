// From what someone types into a search box to what must be found. The folding is in the migrations.

import { Prisma } from '../../platform/database/client.ts';
import { text } from '../../platform/input.ts';
import { batched } from '../context/batched.ts';
import type { Context } from '../context/context.ts';

export const searchInput = text(200);

export interface Term {
  /** Folded, with no punctuation. */
  word: string;
  /** Folded, as it would stand in an email address. */
  typed: string;
}

/** Seven digits or more, with whatever people put between them. */
const PHONE = /(?<!\S)[+(]*\d(?:[ ()./\p{Pd}]*\d){6,}(?!\S)/gu;

/** A number's part after the country code and trunk prefix, which all its spellings hold. */
async function nationalPart({ workspace }: Context, typed: string): Promise<string> {
  const { parsePhoneNumberFromString: read, isSupportedCountry } = await import(
    'libphonenumber-js'
  );
  const digits = typed.replace(/\D/g, '');
  const { country } = workspace;
  const abroad = read(`+${digits.replace(/^00/, '')}`);
  const isAbroad = /^\(?(\+|00)/.test(typed);
  const isHome = !isAbroad && country && isSupportedCountry(country);
  const readings = [isHome ? read(digits, country) : undefined, abroad];
  const number = isAbroad ? abroad : readings.find((it) => it?.isValid());
  const part = number && number.nationalNumber.length > 5 ? number.nationalNumber : digits;
  return (digits.endsWith(part) ? part : digits).replace(/^0+(?=\d{6})/, '');
}

export interface Search {
  /** Each must be found. With none, nothing is. */
  terms: Term[];
  /** All that was typed as one word, as a long code would be. */
  whole: string;
}

const termOf = batched(
  ({ db }, words: string[]) => db.$queryRaw<Term[]>`
    SELECT replace(searchable(it), ' ', '') AS word, fold(it) AS typed
    FROM unnest(${words}::text[]) it`,
);

export async function searchFor(ctx: Context, given: string): Promise<Search> {
  const plain = given.replace(/\p{Cf}/gu, '').replace(/\s/g, ' ');
  const numbers = await Promise.all((plain.match(PHONE) ?? []).map((it) => nationalPart(ctx, it)));
  // Digits in groups are one number, here as in what is searched.
  const rest = plain.replace(PHONE, '').replace(/(?<=\d) +(?=\d)/g, '');
  const words = [...numbers, ...rest.split(' ')];
  const [all, terms] = await Promise.all([
    termOf(ctx, given),
    Promise.all(words.map((it) => termOf(ctx, it))),
  ]);
  return { terms: terms.filter(({ word }) => word), whole: all.word };
}

/** Whether searchable text has a term. "Anne-Marie" also finds "Anne Marie". */
export function hasTerm(words: Prisma.Sql, { word, typed }: Term): Prisma.Sql {
  const within = word === typed ? words : Prisma.sql`replace(${words}, ' ', '')`;
  return Prisma.sql`strpos(${within}, ${word}) > 0`;
}
