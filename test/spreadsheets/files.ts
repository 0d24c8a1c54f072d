import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { failure } from '../support/api.ts';

const REPORT = 'dryRun rows created updated notes records { kind created updated }';

export const example = (name: string) =>
  readFileSync(new URL(`../../docs/examples/${name}.csv`, import.meta.url), 'utf8');

/** `file` is text, a list of lines, or bytes. */
export function load(shop, kind: string, file, options = {}, fields = REPORT) {
  const content = Buffer.isBuffer(file)
    ? { base64: file.toString('base64') }
    : { text: [file].flat().join('\n') };
  return shop.admin.call(`import${kind}`, { input: { ...content, ...options } }, fields);
}

export const save = (shop, kind: string, args = {}) => shop.admin.call(`export${kind}`, args, '');

export async function savedRows(shop, kind: string, args = {}) {
  return parse(await save(shop, kind, args), { bom: true, columns: true });
}

/** The problems of a refused file, each as "row column: cause". */
export async function problemsOf(...args: Parameters<typeof load>) {
  const { problems, message } = await failure(load(...args));
  if (!problems) throw new Error(message);
  return problems.map(({ row, column, cause }) => `${row} ${column}: ${cause}`);
}

export const UNCHANGED = { created: 0, updated: 0, records: [] };
