import type { ValuesOf } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';
import { parse } from '../../platform/input.ts';
import { CLIENT, CLIENT_PARTS } from './client-columns.ts';

type Contact = ValuesOf<typeof CLIENT>;
type Names = Pick<Contact, 'firstName' | 'lastName'>;

/** The last word, with any such as "van" or "de la" before it. */
const LAST_NAME = /\s((?:(?:v[ao]n|de[lnr]?|d[aiou]s?|l[ae]|te[nr]?|zu|al|bin)\s)*\S+)$/iu;

/** "Berg, Anna" or "Anna Berg". One word is a first name. */
export function splitName(name: string): Names {
  const [before = '', after] = name.split(/,(.*)/).map((it) => it.trim());
  if (before && after && !/^[js]r\.?$/i.test(after)) return { firstName: after, lastName: before };
  const last = LAST_NAME.exec(before);
  const lastName = last && [last[1], after].filter(Boolean).join(', ');
  return {
    firstName: before.slice(0, last?.index).trim() || undefined,
    lastName: lastName ?? undefined,
  };
}

/** Beside one of the two names, "Name", "Nom" and "Nombre" are the other, unless they hold both. */
function namesIn(row: Row, { firstName, lastName }: Names, known?: Names): Names {
  const name = row.get(CLIENT_PARTS.name);
  const given = firstName ?? lastName;
  if (!name || (firstName && lastName)) return { firstName, lastName };
  if (!given)
    return known && name === `${known.firstName} ${known.lastName}` ? {} : splitName(name);
  const rest = ` ${name.replaceAll(',', ' ')} `.replace(` ${given} `, ' ').trim() || undefined;
  return { firstName: firstName ?? rest, lastName: lastName ?? rest };
}

/** A town alone is no address. What the address already says is not added again. */
function addressIn(row: Row, street: string): string | null | undefined {
  const { line2, postalCode, city, region } = row.pick(CLIENT_PARTS);
  const isNew = (part?: string): boolean => Boolean(part) && !street.includes(` ${part}`);
  const town = [postalCode, city].filter(isNew).join(' ');
  const address = [street, ...[line2, town, region].filter(isNew)].join(', ');
  if (address === street) return street;
  return row.attempt(CLIENT, () => parse(CLIENT.address.schema, address, 'address'));
}

/** What a row with the `CLIENT_COLUMNS` says of a person. A name that is `known` is not split anew. */
export function contactIn(row: Row, known?: Names): Contact {
  const values = row.pick(CLIENT);
  const address = values.address && addressIn(row, values.address);
  return { ...values, ...namesIn(row, values, known), address };
}
