// Finds a person in free text, with Postgres's regular expressions.
import { Prisma } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { contactOf } from '../orders/order-snapshot.ts';
import type { Person } from './find-person.ts';

/** Anything shorter would be found everywhere. */
const MIN_LENGTH = 5;

/**
 * Matches any of these as a whole: anna@example.com, but not joanna@example.com. Its first group
 * is what stands before, which in JSON may be an escaped line break.
 */
export function patternOf(texts: readonly string[]): string {
  const choices = unique(texts).map((it) => it.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return String.raw`(^|[^\w.+-]|\\[nrt])(?:${choices.join('|')})(?![\w@-]|\.\w)`;
}

/** Customers choose these, and others may share them: look for them only near the person's rows. */
export function detailsOf(person: Person): string[] {
  const { emails, users, clients, orders, quotations, contacts, travels, groups } = person;
  const records = [...clients, ...[...orders, ...quotations, ...person.enrollments].map(contactOf)];
  const details = [
    ...users.map((it) => it.firstName && it.lastName && `${it.firstName} ${it.lastName}`),
    ...records.flatMap((it) => [`${it.firstName} ${it.lastName}`, it.phone, it.uniqueId]),
    ...records.map(({ address }) => address),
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
