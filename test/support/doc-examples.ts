import { readFileSync } from 'node:fs';

/** The first block of code in this language on a page of the manual. */
export function exampleIn(page: string, language: string) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  return text.split(`\`\`\`${language}\n`)[1].split('```')[0];
}
