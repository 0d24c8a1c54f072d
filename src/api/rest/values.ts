// How REST writes what the domain keeps otherwise: amounts, enums and media.
import { z } from 'zod';
import { type Medium, mediaType } from '../../domain/catalog/texts.ts';
import { toMajor } from '../../platform/money.ts';

export const amount = z.number();

/** Exact, since an amount has at most 15 digits. */
export function major(minor: bigint, currency: string): number {
  return Number(toMajor(minor, currency));
}

export function majorOrNull(minor: bigint | null | undefined, currency: string): number | null {
  return minor === null || minor === undefined ? null : major(minor, currency);
}

/** PAY_IN_FULL becomes PayInFull. */
export function pascalCase(constant: string): string {
  return constant.toLowerCase().replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
}

export function pascalEnum(constants: readonly string[]): z.ZodType<string> {
  return z.enum(constants.map(pascalCase));
}

/** An enum that is documented in PascalCase, read in any letter case, and parsed to a constant. */
export function pascalInput<T extends string>(constants: readonly T[]): z.ZodType<T> {
  const bare = (word: string): string => word.replaceAll('_', '').toLowerCase();
  const constantOf = (word: string): T | undefined =>
    constants.find((it) => bare(it) === bare(word));
  return z.preprocess(
    (given) => (typeof given === 'string' ? pascalCase(constantOf(given) ?? '') : given),
    pascalEnum(constants).transform((word) => constantOf(word) as T),
  );
}

export const media = z
  .array(
    z
      .object({
        url: z.string().describe('Where it is.'),
        type: pascalEnum(mediaType.options).describe('What kind of file it is.'),
        caption: z.string().nullable().describe('What it shows.'),
      })
      .meta({ title: 'Media' }),
  )
  .describe('Pictures and films, the cover first.');

export function mediaOf(record: { media: unknown }): z.output<typeof media> {
  return (record.media as Medium[]).map(({ url, type, caption }) => ({
    url,
    type: pascalCase(type),
    caption: caption ?? null,
  }));
}
