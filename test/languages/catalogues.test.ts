import { readdirSync } from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { CATALOGUES, LANGUAGES } from '../../src/platform/languages/catalogues.ts';

function textsIn(value, path = '') {
  if (typeof value === 'string') return [[path, value]];
  return Object.entries(value).flatMap(([key, it]) => textsIn(it, path ? `${path}.${key}` : key));
}

const argumentsIn = (parts) =>
  parts.flatMap(({ type, value, options = {} }) => [
    ...(type !== 0 && value ? [value] : []),
    ...Object.values(options).flatMap((it) => argumentsIn(it.value)),
  ]);

/** A mail's conditions must stay in their order. Its variables, and a message's, may move. */
function placeholdersOf([path, text]) {
  if (!path.startsWith('mails.'))
    return [...new Set(argumentsIn(new IntlMessageFormat(text, 'en').getAst()))].sort();
  const tags = text.match(/\{\{.*?\}\}/g) ?? [];
  const isCondition = (tag) => /^\{\{(#|\/|else)/.test(tag);
  return [...tags.filter(isCondition), ...tags.filter((it) => !isCondition(it)).sort()];
}

const shapeOf = (catalogue) =>
  Object.fromEntries(textsIn(catalogue).map((it) => [it[0], placeholdersOf(it)]));

test('every catalogue is in use', () => {
  const files = readdirSync(new URL('../../src/platform/languages', import.meta.url));
  const named = files.filter((it) => it.endsWith('.json')).map((it) => it.replace('.json', ''));
  expect(named.sort()).toEqual(LANGUAGES.toSorted());
});

test('a key names the placeholders of its message', () => {
  for (const entry of textsIn(CATALOGUES.en).filter(([path]) => !path.startsWith('mails.'))) {
    const named = entry[0].match(/\((.*)\)/)?.[1].split(', ') ?? [];
    expect(placeholdersOf(entry), entry[0]).toEqual(named.sort());
  }
});

test.for(LANGUAGES.filter((it) => it !== 'en'))(
  '%s has the keys and placeholders of English',
  (language) => {
    const catalogue = CATALOGUES[language];
    expect(shapeOf(catalogue)).toEqual(shapeOf(CATALOGUES.en));
    expect(textsIn(catalogue).filter(([, text]) => !text.trim())).toEqual([]);
    expect(new Intl.Locale(catalogue.common.locale).language).toBe(language);
  },
);
