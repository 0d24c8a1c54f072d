// Texts that an operator gives in further languages.
import type { z } from 'zod';
import { list, locale } from '../input.ts';
import { indexOfRepeat } from '../lists.ts';
import { baseOf, type Reader } from './reader.ts';

export const translatedInto = locale.toLowerCase().describe('A language tag, such as de or pt-br.');

export function translationList<T extends z.ZodType<{ language: string }>>(
  translation: T,
): z.ZodOptional<z.ZodArray<T>> {
  return list(translation, 50)
    .refine((all) => indexOfRepeat(all, (it) => it.language) < 0, 'has one language twice.')
    .optional();
}

/**
 * The first of `translations` that the reader wants ("de-AT" may use "de"). Undefined where the
 * text that was translated, in the workspace's language, suits them as well.
 */
export function translationFor<T extends { language: string }>(
  { languages, workspace }: Reader,
  translations: readonly T[] = [],
): T | undefined {
  for (const language of languages.flatMap((it) => [it.toLowerCase(), baseOf(it)])) {
    const found = translations.find((it) => it.language === language);
    if (found || language === workspace.language) return found;
  }
  return undefined;
}
