import { textOf } from '../../domain/catalog/texts.ts';
import { paxTypesOf } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';

/** A type that the workspace no longer has goes by its code. */
export async function paxTypeNames(ctx: Context): Promise<(code: string) => string> {
  const paxTypes = await paxTypesOf(ctx);
  return (code) => {
    const paxType = paxTypes.find((it) => it.code === code);
    return paxType ? textOf(ctx, paxType, 'name') : code;
  };
}
