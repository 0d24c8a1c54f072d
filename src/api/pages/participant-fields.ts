// How each detail of a participant is asked for, and how it is shown.

import type { ParticipantField } from '../../domain/workspaces/required-fields.ts';
import type { Words } from '../../platform/languages/words.ts';
import type { Field } from './forms.ts';

export const INPUTS = {
  name: { type: 'text', fault: 'badText' },
  email: { type: 'email', fault: 'badEmail' },
  phone: { type: 'tel', fault: 'badPhone' },
  gender: { type: 'text', fault: 'badText' },
  nationality: { type: 'text', fault: 'badText' },
  address: { type: 'text', fault: 'badText' },
  dateOfBirth: { type: 'date', fault: 'badDay' },
  passportNumber: { type: 'text', fault: 'badText' },
  passportCountry: { type: 'text', fault: 'badCountry' },
  passportExpiresOn: { type: 'date', fault: 'badDay' },
} as const satisfies Record<ParticipantField, { type: Field['type']; fault: keyof Words<'pages'> }>;

function countryNames({ locale }: Words<'pages'>): (code: string) => string {
  const names = new Intl.DisplayNames(locale, { type: 'region' });
  return (code) => names.of(code) ?? code;
}

export async function countryChoices(words: Words<'pages'>): Promise<Field['choices']> {
  const { getCountries } = await import('libphonenumber-js');
  const [nameOf, { compare }] = [countryNames(words), new Intl.Collator(words.locale)];
  return getCountries()
    .map((code): [string, string] => [code, nameOf(code)])
    .sort((a, b) => compare(a[1], b[1]));
}

/** An order's code and address find its page, so that shows nothing which takes viewPassports. */
export function writeDetail(detail: ParticipantField, value: string): string {
  if (detail === 'passportNumber') return `••••${value.length > 5 ? value.slice(-2) : ''}`;
  return detail === 'dateOfBirth' || detail.startsWith('passport') ? '••••' : value;
}
