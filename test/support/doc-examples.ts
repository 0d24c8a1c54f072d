import { readdirSync, readFileSync } from 'node:fs';

const DOCS = new URL('../../docs/', import.meta.url);

/** The blocks of code on a page of the manual, each with its `language`, `code` and `line`. */
export function blocksIn(page: string) {
  const text = readFileSync(new URL(page, DOCS), 'utf8');
  return [...text.matchAll(/^ *```(.*)\n([\s\S]*?)^ *```$/gm)].map((match) => ({
    page: page.replace('../', ''),
    line: text.slice(0, match.index).split('\n').length,
    language: match[1],
    code: match[2],
  }));
}

export const everyBlock = () =>
  ['../README.md', ...readdirSync(DOCS).filter((it) => it.endsWith('.md'))].flatMap(blocksIn);

export const examplesIn = (page: string, language: string) =>
  blocksIn(page).flatMap((it) => (it.language === language ? [it.code] : []));

export const exampleIn = (page: string, language: string) => examplesIn(page, language)[0];
