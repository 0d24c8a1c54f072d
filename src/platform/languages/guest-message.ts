// An error in words that a storefront can show to a guest as they are.

import { WaypostError } from '../errors.ts';
import { languageTagOf, type Reader } from './reader.ts';
import { wordsOf } from './words.ts';

/** By the last name in the path of the input at fault. */
const FIELD_FAULTS: Record<string, 'badEmail' | 'badPhone' | 'badDay' | 'badCountry'> = {
  email: 'badEmail',
  phone: 'badPhone',
  dateOfBirth: 'badDay',
  passportExpiresOn: 'badDay',
  country: 'badCountry',
  passportCountry: 'badCountry',
};

export function guestMessageOf(reader: Reader, { code, details }: WaypostError): string {
  const { rule, field, problem, retryAfter = 0, minPartySize, maxPartySize } = details;
  const words = wordsOf(reader, 'errors');
  const named = (key: unknown): string | undefined =>
    (words as unknown as Record<string, string>)[String(key)];
  if (code === 'RATE_LIMITED') return words.tooSoon(Math.ceil(retryAfter / 60));
  if (minPartySize) return words.tooFew(Number(minPartySize));
  if (maxPartySize) return words.tooMany(Number(maxPartySize));
  const ofRule = named(rule);
  if (ofRule || code !== 'INVALID_INPUT') return ofRule ?? named(code) ?? words.other;
  if (/^(is required|must not be empty)/.test(String(problem))) return words.required;
  const fault = FIELD_FAULTS[field?.match(/\w+$/)?.[0] ?? ''];
  return fault ? wordsOf(reader, 'pages')[fault] : words.INVALID_INPUT;
}

/**
 * Gives an expected error a `guestMessage`, where the request names a language: in its `input`, or
 * else among those that are `wanted`.
 */
export function withGuestMessage(
  error: unknown,
  wanted: readonly string[],
  input: unknown,
): unknown {
  if (!(error instanceof WaypostError)) return error;
  const given = (input as { language?: unknown } | undefined)?.language;
  const language = typeof given === 'string' ? languageTagOf(given) : undefined;
  const languages = language ? [language] : wanted;
  if (languages.length === 0) return error;
  const guestMessage = guestMessageOf({ languages, workspace: { language: 'en' } }, error);
  return new WaypostError(error.code, error.message, { ...error.details, guestMessage });
}
