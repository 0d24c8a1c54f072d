// Finds a person in free text, with Postgres's regular expressions.

import { Prisma } from '../../platform/database/client.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import { ADDRESS, mailboxKey, withAsciiDomain } from '../../platform/typed/mailbox.ts';
import type { Context } from '../context/context.ts';
import { contactOf } from '../orders/order-snapshot.ts';
import type { Person } from './find-person.ts';

/** Anything shorter would be found everywhere. */
const MIN_LENGTH = 5;

/** Letters of the alphabets with case and accents, as a range. `\w` goes by the database's locale. */
const LETTERS = '\u00c0-\u052f\u1e00-\u1fff';
const APOSTROPHES = "'’‘ʼʻ′´`";

const baseOf = (letter: string): string => letter.normalize('NFD').charAt(0).toLowerCase();
const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

let accented: Map<string, string[]> | undefined;

/** Every form of a letter, in both cases. */
function formsOf(letter: string): string[] {
  accented ??= groupBy(
    Array.from({ length: 0x2000 }, (_, at) => String.fromCharCode(at)).filter((it) =>
      /\p{L}/u.test(it),
    ),
    baseOf,
  );
  return accented.get(baseOf(letter)) ?? [letter];
}

/** A text in any letter case and, unless it is an email address, with any accents or none. */
function spellingsOf(text: string): string {
  const isAddress = text.includes('@');
  return text.normalize('NFC').replace(/./gsu, (it) => {
    if (APOSTROPHES.includes(it)) return `[${APOSTROPHES}]`;
    if (!/\p{L}/u.test(it)) return escaped(it);
    if (!isAddress) return `[${formsOf(it).join('')}][\u0300-\u036f]*`;
    const cases = [it, it.toLowerCase(), it.toUpperCase()];
    return it < '\x80'
      ? it
      : `(?:${unique(cases.flatMap((one) => [one, one.normalize('NFD')])).join('|')})`;
  });
}

/**
 * Matches any of these as a whole: anna@example.com, but not joanna@example.com. Its first group
 * is what stands before, which in JSON may be an escaped line break. `exact` are ids and codes.
 */
export function patternOf(texts: readonly string[], exact: readonly string[] = []): string {
  const written = texts.flatMap((it) => (ADDRESS.test(it) ? [it, withAsciiDomain(it)] : it));
  const choices = unique([...written.map(spellingsOf), ...exact.map(escaped)]).join('|');
  return String.raw`(^|[^\w${LETTERS}.+-]|\\[nrt])(?:${choices})(?![\w${LETTERS}@-]|\.\w)`;
}

/** Þóra Weiß may also stand as "Thora Weiss". */
export async function withPlainSpellings({ db }: Context, person: Person): Promise<Person> {
  const names = detailsOf(person).filter((it) => !it.includes('@'));
  const rows = await db.$queryRaw<{ plain: string }[]>`
    SELECT DISTINCT fold(it) AS plain FROM unnest(${names}::text[]) it WHERE fold(it) <> fold_case(it)`;
  return { ...person, spellings: rows.map(({ plain }) => plain) };
}

/** Customers choose these, and others may share them: look for them only near the person's rows. */
export function detailsOf(person: Person): string[] {
  const { emails, users, clients, orders, quotations, contacts, travels, groups } = person;
  const records = [...clients, ...[...orders, ...quotations, ...person.enrollments].map(contactOf)];
  const details = [
    ...users.map((it) => it.firstName && it.lastName && `${it.firstName} ${it.lastName}`),
    ...records.flatMap((it) => [`${it.firstName} ${it.lastName}`, it.phone, it.uniqueId]),
    ...records.map(({ address }) => address),
    ...(person.spellings ?? []),
    ...[...records, ...contacts, ...travels].map(({ email }) =>
      email && emails.includes(mailboxKey(email)) ? email : null,
    ),
    ...contacts.map(({ name }) => name),
    ...travels.flatMap((it) => [it.name, it.phone, it.address, it.passportNumber]),
    ...groups.flatMap((it) => [it.contactName, it.contactPhone]),
  ];
  return [...emails, ...details.filter((it): it is string => (it?.length ?? 0) >= MIN_LENGTH)];
}

/** Strikes the pattern from these columns, in the rows of a table that meet a condition. */
export function strike(
  table: Prisma.ModelName,
  names: string[],
  pattern: string,
  condition: Prisma.Sql,
): Prisma.Sql {
  const { sql, raw, join } = Prisma;
  const columns = names.map((name) => raw(`"${name}"`));
  const struck = columns.map(
    (it) => sql`${it} = regexp_replace(${it}, ${pattern}, ${'\\1[erased]'}, 'gi')`,
  );
  return sql`UPDATE ${raw(`"${table}"`)} SET ${join(struck)}
    WHERE ${condition} AND concat_ws(' ', ${join(columns)}) ~* ${pattern}`;
}
