import { CATALOGUES } from '../../platform/languages/catalogues.ts';
import { languageOf, type Reader, staffOf } from '../../platform/languages/reader.ts';
import type { Context } from '../context/context.ts';
import { translationOf } from './texts.ts';
import { paxTypesOf } from './trip-view.ts';

const builtInNames = (reader: Reader): Record<string, string> =>
  CATALOGUES[languageOf(reader)].paxTypes;

/**
 * In the reader's language. The types that every workspace starts with need no translation while
 * they keep their names. One that the workspace no longer has goes by its code.
 */
export async function paxTypeNames(ctx: Context): Promise<(code: string) => string> {
  const paxTypes = await paxTypesOf(ctx);
  return (code) => {
    const paxType = paxTypes.find((it) => it.code === code);
    if (!paxType) return code;
    const isBuiltIn = paxType.name === builtInNames(staffOf(ctx.workspace))[code];
    const builtIn = isBuiltIn ? builtInNames(ctx)[code] : undefined;
    const own = { ...ctx, languages: ctx.languages.slice(0, 1) };
    return translationOf(builtIn ? own : ctx, paxType, 'name') ?? builtIn ?? paxType.name;
  };
}
