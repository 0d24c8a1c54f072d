import { plainSigns } from './words.ts';

/**
 * Of the records whose codes differ from a typed one only as `plain_code` in the migrations allows,
 * the one that was meant: the only one spelled so, the only one but for case, or the only one at all.
 */
export function meantBy<T extends { code: string }>(typed: string, alike: T[]): T | null {
  const spellings = [(it: string) => it, (it: string) => plainSigns(it).toUpperCase(), () => ''];
  for (const spell of spellings) {
    const [first, second] = alike.filter(({ code }) => spell(code) === spell(typed));
    if (first) return second ? null : first;
  }
  return null;
}
