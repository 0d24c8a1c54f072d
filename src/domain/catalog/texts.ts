import { z } from 'zod';
import { line, list, text, webAddress } from '../../platform/input.ts';
import type { Reader } from '../../platform/languages/reader.ts';
import {
  translatedInto,
  translationFor,
  translationList,
} from '../../platform/languages/translations.ts';

const translation = z
  .object({
    language: translatedInto,
    name: line().optional().describe('The name in that language.'),
    description: text().optional().describe('The description in that language.'),
    meetingPoint: line(500).optional().describe("A trip's meeting point in that language."),
    termsAndConditions: text(50_000).optional().describe("A trip's own terms in that language."),
    waiver: text(50_000).optional().describe("A trip's waiver in that language."),
  })
  .meta({ title: 'TranslationInput' });

export type Translation = z.output<typeof translation> & {
  /** Those of its texts that stayed as they were when the original changed. A trigger notes them. */
  outdated?: Record<string, string>;
};

export const translations = translationList(translation).describe(
  'Its texts in further languages.',
);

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

export type TextField = Exclude<keyof z.output<typeof translation>, 'language'>;

type Translated = { translations: unknown };

/** In the first of the reader's languages that has it. Undefined: the record's own text suits them. */
export function translationOf(
  reader: Reader,
  record: Translated | null | undefined,
  field: TextField,
): string | undefined {
  const known = (record?.translations ?? []) as Translation[];
  const usable = known.filter((it) => it[field] && it[field] !== it.outdated?.[field]);
  return translationFor(reader, usable)?.[field];
}

export function textOf<F extends TextField, R extends Record<F, string | null>>(
  reader: Reader,
  record: R & Translated,
  field: F,
): R[F] {
  return (translationOf(reader, record, field) as R[F]) ?? record[field];
}
