// Who reads a text, and so in which language it is.
import { line } from '../input.ts';
import { CATALOGUES, type Language } from './catalogues.ts';

export interface Reader {
  /** Language tags, best first. With none, the workspace's own language is read. */
  languages: readonly string[];
  workspace: { language: string };
}

let names: Intl.DisplayNames | undefined;

/** "de_at" is de-AT. Undefined for what names no language. */
export function languageTagOf(typed: string): string | undefined {
  names ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  try {
    const { baseName, language } = new Intl.Locale(typed.trim().replaceAll('_', '-'));
    return names.of(language) ? baseName : undefined;
  } catch {
    return undefined;
  }
}

export const languageTag = line(35)
  .refine((it) => languageTagOf(it), 'is not a language tag, such as de or fr-CA.')
  .overwrite((it) => languageTagOf(it) ?? it);

/** The de of de-AT. */
export function baseOf(tag: string): string {
  return tag.toLowerCase().replace(/-.*/, '');
}

/** Whoever has asked for a language that a text lacks is better served by English. */
export function languagesOf({ language }: { language?: string | null }): string[] {
  return language ? [language, 'en'] : [];
}

/** `ctx` for the guest of an order or the like, whoever the caller is. */
export function readingAs<C extends Reader>(ctx: C, record: { language?: string | null }): C {
  return { ...ctx, languages: languagesOf(record) };
}

export function staffOf(workspace: Reader['workspace']): Reader {
  return { languages: [], workspace };
}

/** The first tag that has a catalogue. */
export function tagOf({ languages, workspace }: Reader): string {
  return languages.find((it) => Object.hasOwn(CATALOGUES, baseOf(it))) ?? workspace.language;
}

export function languageOf(reader: Reader): Language {
  return baseOf(tagOf(reader)) as Language;
}
