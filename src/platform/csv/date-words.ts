// The names of months and weekdays, in each of the product's languages.
import { dateFormat } from '../formats.ts';
import { LANGUAGES } from '../languages/catalogues.ts';

const plain = (word: string): string =>
  word
    .normalize('NFD')
    .replace(/[\p{M}.]/gu, '')
    .toLowerCase();

/** By every beginning of three letters or more. 0 where one begins two names, as "jui" does. */
function numbered(part: 'month' | 'weekday', count: number): Map<string, number> {
  const numbers = new Map<string, number>();
  for (let number = 1; number <= count; number++) {
    const day = part === 'month' ? Date.UTC(2001, number - 1) : Date.UTC(2001, 0, number);
    const names = LANGUAGES.flatMap((language) =>
      ['long', 'short'].map((it) =>
        dateFormat(language, { [part]: it, timeZone: 'UTC' }).format(day),
      ),
    );
    for (const name of names.map(plain)) {
      for (let length = Math.min(3, name.length); length <= name.length; length++) {
        const start = name.slice(0, length);
        numbers.set(start, (numbers.get(start) ?? number) === number ? number : 0);
      }
    }
  }
  return numbers;
}

let months: Map<string, number> | undefined;
let weekdays: Map<string, number> | undefined;

/** From 1 to 12, or else 0. */
export function monthNamed(word = ''): number {
  // German Excel has its own short form of März.
  months ??= numbered('month', 12).set('mrz', 3);
  return months.get(plain(word)) ?? 0;
}

/** By its beginning, so also "Tues" and "laugardaginn". */
export function isWeekday(word: string): boolean {
  weekdays ??= numbered('weekday', 7);
  return weekdays.has(plain(word).slice(0, 3));
}
