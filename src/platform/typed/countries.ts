// A country by its code, or by its name in one of the product's languages.
import { LANGUAGES } from '../languages/catalogues.ts';
import { plainSigns } from './words.ts';

/** What people write, and Intl does not. */
const USUAL_NAMES = {
  GB: ['UK', 'Great Britain', 'England', 'Scotland', 'Wales', 'Northern Ireland', 'Großbritannien'],
  US: ['USA', 'United States of America'],
  NL: ['Holland'],
  CZ: ['Czech Republic'],
  TR: ['Turkey'],
  CI: ['Ivory Coast'],
  AE: ['UAE'],
  MM: ['Myanmar'],
};

const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });

export function isCountryCode(code: string): boolean {
  return /^[A-Z]{2}$/.test(code) && code !== 'ZZ' && regions.of(code) !== undefined;
}

function keyOf(name: string): string {
  return name
    .toUpperCase()
    .normalize('NFD')
    .replace(/^THE | AND /g, '')
    .replace(/\bSAINT\b/, 'ST')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Intl also knows former countries, under their successors' names. */
function presentCodes(): string[] {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  return letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((it) => isCountryCode(it) && new Intl.Locale(`und-${it}`).region === it);
}

/** A name that two countries share leads to neither. */
function codesByName(): Map<string, string | null> {
  const found = new Map<string, string | null>();
  const add = (name: string, code: string): void => {
    const key = keyOf(name);
    found.set(key, found.has(key) && found.get(key) !== code ? null : code);
  };
  const codes = presentCodes();
  for (const language of LANGUAGES) {
    for (const style of ['long', 'short'] as const) {
      const names = new Intl.DisplayNames(language, { type: 'region', style });
      for (const code of codes) add(names.of(code) ?? code, code);
    }
  }
  for (const [code, names] of Object.entries(USUAL_NAMES)) for (const it of names) add(it, code);
  return found;
}

let byName: Map<string, string | null> | undefined;

/** Its ISO 3166 code. */
export function countryNamed(typed: string): string | undefined {
  const given = plainSigns(typed).toUpperCase();
  if (given !== 'UK' && isCountryCode(given)) return given;
  byName ??= codesByName();
  return byName.get(keyOf(given)) ?? undefined;
}
