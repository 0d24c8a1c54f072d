import { randomInt } from 'node:crypto';
import { plainSigns } from '../../platform/typed/words.ts';

/** Without the characters that look like another: 0 O, 1 I L, 2 Z, 5 S, 8 B, U V. */
const ALPHABET = 'ACDEFGHJKMNPQRTWXY34679';

function grouped(characters: string): string {
  return characters.replace(/.{4}(?=.)/g, '$&-');
}

export function randomCharacters(length: number): string {
  return Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
}

/** Eight random characters, such as K7QM-3XFD: one of 78 billion, telling nothing of another. */
export function newOrderCode(length = 8): string {
  return grouped(randomCharacters(length));
}

/** The code that someone meant, whatever their letter case and punctuation. */
export function orderCodeFrom(typed: string): string {
  return grouped(
    plainSigns(typed)
      .toUpperCase()
      .replace(/[^A-Z\d]/g, ''),
  );
}
