import { z } from 'zod';
import { line, list, locale, text, webAddress } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';

const translation = z
  .object({
    language: locale.toLowerCase().describe('A language tag, such as de or pt-br.'),
    name: line().optional().describe('The name in that language.'),
    description: text().optional().describe('The description in that language.'),
    meetingPoint: line(500).optional().describe("A trip's meeting point in that language."),
    termsAndConditions: text(50_000).optional().describe("A trip's own terms in that language."),
    waiver: text(50_000).optional().describe("A trip's waiver in that language."),
  })
  .meta({ title: 'TranslationInput' });

export type Translation = z.output<typeof translation>;

export const translations = list(translation, 50)
  .refine((all) => indexOfRepeat(all, (it) => it.language) < 0, 'has one language twice.')
  .optional()
  .describe('Its texts in further languages.');

export const mediaType = z
  .enum(['IMAGE', 'VIDEO', 'DOCUMENT'])
  .meta({ title: 'MediaType', description: 'What kind of file a link leads to.' });

const medium = z
  .object({
    url: webAddress.describe('Where the file is hosted.'),
    type: mediaType.default('IMAGE').describe('Default IMAGE.'),
    caption: line(500).optional().describe('What it shows.'),
  })
  .meta({ title: 'MediaInput' });

export type Medium = z.output<typeof medium>;

export const media = list(medium).optional().describe('Pictures and films, the cover first.');

export const name = line().describe('The name, as customers see it.');
export const description = text().nullish().describe('A longer text for customers.');

type TextField = Exclude<keyof Translation, 'language'>;

export interface Reader {
  languages: readonly string[];
  workspace: { language: string };
}

/** A text in the first language that has it ("de-at" may use "de"), or else the record's own. */
export function textOf<F extends TextField, R extends Record<F, string | null>>(
  { languages, workspace }: Reader,
  record: R & { translations: unknown },
  field: F,
): R[F] {
  const known = record.translations as Translation[];
  for (const tag of languages.flatMap((it) => [it, it.split('-')[0]])) {
    const language = tag?.toLowerCase();
    const translated = known.find((it) => it.language === language)?.[field];
    if (translated) return translated as R[F];
    if (language === workspace.language) break;
  }
  return record[field];
}
