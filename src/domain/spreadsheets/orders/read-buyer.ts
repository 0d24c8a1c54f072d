import { newId } from '../../../platform/crypto.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import type { Participant } from '../../../platform/database/client.ts';
import { LANGUAGES } from '../../../platform/languages/catalogues.ts';
import { languageTag } from '../../../platform/languages/reader.ts';
import { unique } from '../../../platform/lists.ts';
import type { Contact } from '../../clients/client-input.ts';
import { mailboxOf, WALK_IN_DOMAIN } from '../../clients/client-input.ts';
import type { ExternalReference } from '../../orders/order-input.ts';
import { externalReference } from '../../orders/order-input.ts';
import { splitName } from '../contact-in.ts';
import { nameKey } from '../names.ts';
import { BUYER } from './buyer-columns.ts';
import { KEY, ORDER } from './columns.ts';
import type { RecordReading } from './reading.ts';
import type { RecordRows } from './record-rows.ts';

/** Stands where the file has no name, as every client needs two. */
const NO_NAME = '–';

/** Whoever has no address is a walk-in. `fallback` names a buyer of whom the file says nothing. */
export function readBuyer(rows: RecordRows, fallback?: string | null): Contact {
  const [firstName, lastName] = [rows.get(BUYER.firstName), rows.get(BUYER.lastName)];
  const name = firstName && lastName ? undefined : (rows.get(BUYER.name) ?? fallback);
  const parts = name ? splitName(name) : {};
  // Beside one of the two names, a single word is the other.
  const other = firstName && !parts.lastName ? parts.firstName : undefined;
  return {
    firstName: firstName ?? parts.firstName ?? NO_NAME,
    lastName: lastName ?? parts.lastName ?? (other !== firstName ? other : undefined) ?? NO_NAME,
    email: rows.get(BUYER.email) ?? newId() + WALK_IN_DOMAIN,
    phone: rows.get(BUYER.phone),
    uniqueId: rows.get(BUYER.uniqueId),
    address: rows.get(BUYER.address),
    country: rows.get(BUYER.country),
  };
}

/** A partner is the client of its order, so its guest is kept as the first traveller. */
export function asTraveller(guest: Contact): Partial<Participant> {
  const name = [guest.firstName, guest.lastName].filter((it) => it !== NO_NAME).join(' ');
  return { name: name || null, email: mailboxOf(guest) ?? null, phone: guest.phone ?? null };
}

const OLD_SYSTEM = 'Import';

/** What the order is found by. Further ones are written "Bókun: FJO-1", one to a line. */
export function readReferences(rows: RecordRows): ExternalReference[] {
  const system = rows.get(KEY.system) ?? OLD_SYSTEM;
  const own = unique([rows.get(KEY.reference), rows.get(KEY.item)].flatMap((it) => it ?? []));
  const lines =
    rows
      .get(ORDER.otherReferences)
      ?.split('\n')
      .filter((it) => it.trim()) ?? [];
  const others = lines.map((line) => {
    const [name, reference] = line.split(/: (.+)/);
    const { data } = externalReference.safeParse(
      reference ? { system: name, reference } : { system, reference: name },
    );
    if (!data)
      throw rows.misfit(
        ORDER.otherReferences,
        `${quoted(line)} must be written such as "Bókun: FJO-1".`,
      );
    return data;
  });
  if (own.length + others.length > 20)
    throw rows.misfit(ORDER.otherReferences, 'has too many. An order may have 20.');
  return [...own.map((reference) => ({ system, reference })), ...others];
}

/** A tag such as de or fr-CA, or the name of one of our languages in English or in itself. */
export function readLanguage({ rows, remarks }: RecordReading): string | undefined {
  const given = rows.get(ORDER.language);
  if (!given) return undefined;
  const tag =
    languageNamed(given) ??
    (/^[a-z]{2,3}\b/i.test(given.replace('_', '-'))
      ? languageTag.safeParse(given.replace('_', '-')).data
      : undefined);
  if (!tag) remarks.push(`The language ${quoted(given)} is not known, so the workspace's is used.`);
  return tag;
}

let languages: Map<string, string> | undefined;

function languageNamed(name: string): string | undefined {
  const nameIn = (reader: string, tag: string): string =>
    nameKey(new Intl.DisplayNames(reader, { type: 'language' }).of(tag) ?? tag);
  languages ??= new Map(
    LANGUAGES.flatMap((tag) => ['en', tag].map((reader) => [nameIn(reader, tag), tag])),
  );
  return languages.get(nameKey(name));
}
