// The kinds of value that callers send. A schema built from these validates a domain function's
// input, and is also what the GraphQL input types and the OpenAPI document are made from.

import { z } from 'zod';
import { timeZoneNamed } from './calendar.ts';
import { invalid } from './errors.ts';
import { isCurrency } from './money.ts';
import { countryNamed, isCountryCode } from './typed/countries.ts';
import { ADDRESS, cleanAddress, withReadableDomain } from './typed/mailbox.ts';
import { cleanPhoneNumber, PHONE_NUMBER } from './typed/phone-number.ts';
import { cleanWords, isBlank, plainSigns } from './typed/words.ts';

/** Text of any number of lines. Postgres can store neither NUL nor half of a surrogate pair. */
export function text(max = 20_000): z.ZodString {
  return z
    .string()
    .trim()
    .max(max, { error: `must be at most ${max} characters long.`, abort: true })
    .refine((it) => it.isWellFormed() && !it.includes('\0'), 'holds a character that is not text.');
}

/** For what another system says, which may hold anything and cannot be refused. */
export function storable(said: string, max = 500): string {
  return said.slice(0, max).replaceAll('\0', '').toWellFormed();
}

/** One line that is not empty, once it has been cleaned. */
function cleaned(max: number, clean: (typed: string) => string): z.ZodString {
  return text(max)
    .overwrite(clean)
    .min(1, 'must not be empty.')
    .regex(/^[^\p{Cc}\u2028\u2029]*$/u, 'must be one line, with no control characters.');
}

/** One line that is not empty. It is kept as given, since it may be a secret or another's key. */
export function line(max = 200): z.ZodString {
  return cleaned(max, (it) => it);
}

/** One line about a person, such as their name, without the invisible marks that pasting brings. */
export function personal(max = 200): z.ZodString {
  return cleaned(max, cleanWords);
}

export function integer(min: number, max = 1_000_000): z.ZodNumber {
  return z.int().min(min, `must be at least ${min}.`).max(max, `must be at most ${max}.`);
}

export function list<T extends z.ZodType>(item: T, max = 100): z.ZodArray<T> {
  return z.array(item).max(max, `may have at most ${max} entries.`);
}

export const id = z.guid('is not an id.').toLowerCase().meta({ scalar: 'ID' });

export const slug = line(100).regex(
  /^[a-z0-9]+([-_][a-z0-9]+)*$/,
  'may have only lower-case letters and digits, joined by hyphens.',
);

/** A short name in which letter case does not matter, such as ADULT or SUMMER27. */
export const code = cleaned(40, plainSigns)
  .toUpperCase()
  .regex(/^[\p{L}\p{N}_-]+$/u, 'may have only letters, digits, hyphens and underscores.');

export const email = cleaned(254, cleanAddress).regex(ADDRESS, 'is not an email address.');

/** An address by which a person is known. In lower case, it is the one spelling of their mailbox. */
export const ownEmail = email.overwrite(withReadableDomain);

export const phone = cleaned(40, cleanPhoneNumber).regex(PHONE_NUMBER, 'is not a phone number.');

export const webAddress = line(2000).refine(
  (it) => /^https?:\/\/\S+$/i.test(it) && URL.canParse(it),
  'must be a web address that starts with https:// or http://.',
);

const isInRange = (it: string): boolean => it >= '1900' && it < '2200';
const OUT_OF_RANGE = 'must be between the years 1900 and 2199.';

export const day = z.iso
  .date('must be a real day, written as 2027-07-10.')
  .refine(isInRange, OUT_OF_RANGE)
  .meta({ scalar: 'Date' });

export const timeOfDay = z
  .string()
  .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time like 09:00.');

export const localTime = z
  .string()
  .overwrite((it) => it.replace(/(T\d\d:\d\d):00(\.0+)?$/, '$1'))
  .refine((it) => {
    const [date, time, ...rest] = it.split('T');
    return rest.length === 0 && day.safeParse(date).success && timeOfDay.safeParse(time).success;
  }, 'must be a real local time with no offset, written as 2027-07-10T09:00.')
  .meta({ scalar: 'LocalDateTime' });

export const instant = z.iso
  .datetime({ offset: true, error: 'must be an instant, written as 2027-07-10T09:00:00Z.' })
  .refine(isInRange, OUT_OF_RANGE)
  .meta({ scalar: 'DateTime' });

/** An exact number that is not negative, as text. */
export const decimal = z
  .string()
  .regex(/^\d{1,20}(\.\d{1,20})?$/, 'must be a number of zero or more, written as 149.50.')
  .meta({ scalar: 'Decimal' });

export const signedDecimal = z
  .string()
  .regex(/^-?\d{1,20}(\.\d{1,20})?$/, 'must be a number, written as 149.50 or -20.')
  .meta({ scalar: 'Decimal' });

export const currency = line(3)
  .toUpperCase()
  .refine(isCurrency, 'is not an ISO 4217 currency code, such as EUR.');

export const timeZone = line(60)
  .overwrite((it) => timeZoneNamed(it) ?? it)
  .refine(timeZoneNamed, 'is not an IANA time zone, such as Atlantic/Reykjavik.');

export const country = cleaned(200, (it) => countryNamed(it) ?? it).refine(
  isCountryCode,
  'is not a two-letter country code, such as IS.',
);

export const locale = line(35).refine((it) => {
  try {
    return Intl.getCanonicalLocales(it).length === 1;
  } catch {
    return false;
  }
}, 'is not a language tag, such as is or en-GB.');

export const color = line(20).regex(
  /^(#([\da-f]{3}){1,2}|[a-z]+)$/i,
  'must be a colour, such as #0b5d56 or teal.',
);

function isStorable(value: unknown, depth = 0): boolean {
  if (typeof value === 'string') return value.isWellFormed() && !value.includes('\0');
  if (typeof value !== 'object' || value === null) return true;
  return (
    depth < 32 &&
    Object.entries(value).every((entry) => entry.every((it) => isStorable(it, depth + 1)))
  );
}

/** Any JSON object that Postgres can store. */
export const jsonObject = z
  .custom<Record<string, unknown>>(isRecord, 'must be a JSON object.')
  .refine((it) => isStorable(it), {
    error: 'holds a character that is not text, or is nested too deeply.',
    abort: true,
  })
  .refine((it) => JSON.stringify(it).length <= 256 * 1024, 'must be at most 256 kB.')
  .meta({ scalar: 'JSON' });

/** The schema inside any optional, nullable and default wrappers. */
export function unwrap(schema: z.ZodType): z.ZodType {
  const isWrapper =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodNullable ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodLazy;
  return isWrapper ? unwrap(schema.unwrap() as z.ZodType) : schema;
}

/** For what a form may leave empty: it sends an untouched field as empty text. */
export function blankable(
  schema: z.ZodType<string, string>,
): z.ZodOptional<z.ZodType<string, string>> {
  return schema.meta({ blankable: true }).optional();
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** GraphQL and JSON callers write null for "not given". It stays only where it means "clear". */
function withoutBlanks(schema: z.ZodType, value: unknown): unknown {
  if (value === null) return schema.safeParse(null).success ? null : undefined;
  const inner = unwrap(schema);
  if (typeof value === 'string')
    return inner.meta()?.blankable && isBlank(value) ? undefined : value;
  if (inner instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item) => withoutBlanks(inner.element as z.ZodType, item));
  }
  if (!(inner instanceof z.ZodObject && isRecord(value))) return value;
  const shape: Record<string, z.ZodType> = inner.shape;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const field = Object.hasOwn(shape, key) ? shape[key] : undefined;
      return [key, field ? withoutBlanks(field, item) : item];
    }),
  );
}

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required.';
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}.`;
  if (issue.code === 'unrecognized_keys') return `has no field "${issue.keys[0]}".`;
  if (issue.code !== 'invalid_type') return undefined;
  return `must be of type ${issue.expected === 'int' ? 'integer' : issue.expected}.`;
}

/** Validates input. The error names the first field at fault, below `at` if that is given. */
export function parse<S extends z.ZodType>(schema: S, input: unknown, at?: string): z.output<S> {
  const result = schema.safeParse(withoutBlanks(schema, input), { error: wordIssue });
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0] as z.core.$ZodIssue;
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  throw invalid(`${at ?? ''}${steps.join('')}`.replace(/^\./, '') || 'input', message);
}

/** Of two arguments that name a record, the one that is given. */
export function oneOf<K extends string>(
  given: Partial<Record<K, string | null>>,
  usual: K,
  other: K,
): [K, string] {
  const [found, second] = [usual, other].filter((key) => typeof given[key] === 'string');
  if (!found || second) throw invalid(usual, `is required, or else \`${other}\`, but not both.`);
  return [found, given[found] as string];
}

/** Converts a value of a change, in which undefined means "keep" and null means "clear". */
export function convert<T, U>(
  value: T,
  to: (value: NonNullable<T>) => U,
): U | Extract<T, null | undefined> {
  return value === null || value === undefined
    ? (value as Extract<T, null | undefined>)
    : to(value);
}
