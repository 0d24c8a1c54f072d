// A catalogue's texts, ready for use. The key "pay(sum)" holds an ICU message with the placeholder
// {sum}, and becomes the function `words.pay(sum)`.
import { IntlMessageFormat } from 'intl-messageformat';
import { CATALOGUES, type Catalogue, type Language } from './catalogues.ts';
import { baseOf, languageOf, languageTagOf, type Reader, tagOf } from './reader.ts';

type Value = string | number;

type Values<Names> = Names extends `${string}, ${infer Rest}` ? [Value, ...Values<Rest>] : [Value];

type Ready<Texts> = {
  [Key in keyof Texts as Key extends `${infer Name}(${string})`
    ? Name
    : Key]: Key extends `${string}(${infer Names})`
    ? (...values: Values<Names>) => string
    : Texts[Key];
};

export type Section = Exclude<keyof Catalogue, 'mails'>;

/** The common words, and those of one section. */
export type Words<S extends Section = 'common'> = Ready<Catalogue['common']> &
  Ready<Catalogue[S]> & { language: Language };

function ready(language: Language, key: string, text: unknown): [string, unknown] {
  const [name = '', ...names] = key.match(/\w+/g) ?? [];
  if (names.length === 0) return [name, text];
  let message: IntlMessageFormat | undefined;
  const fill = (...values: Value[]): unknown => {
    message ??= new IntlMessageFormat(String(text), language, undefined, { ignoreTag: true });
    return message.format(Object.fromEntries(names.map((it, at) => [it, values[at]])));
  };
  return [name, (...values: Value[]) => String(fill(...values))];
}

const known = new Map<string, object>();

function sectionOf(language: Language, section: Section): object {
  const key = `${language} ${section}`;
  if (!known.has(key)) {
    const texts = Object.entries({
      ...CATALOGUES[language].common,
      ...CATALOGUES[language][section],
    });
    known.set(key, { language, ...Object.fromEntries(texts.map((it) => ready(language, ...it))) });
  }
  return known.get(key) as object;
}

export function wordsOf<S extends Section = 'common'>(reader: Reader, section?: S): Words<S> {
  const words = sectionOf(languageOf(reader), section ?? 'common') as Words<S>;
  const tag = tagOf(reader);
  // en-US has the words of en, and its own way with dates and numbers.
  const locale = tag !== baseOf(tag) && languageTagOf(tag);
  return locale ? { ...words, locale } : words;
}
