import { z } from 'zod';
import type { Variant } from '../../platform/database/client.ts';
import { integer, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { addRates, rateList } from './rates.ts';
import { editRecord, requireRecord } from './records.ts';
import { description, name, translations } from './texts.ts';
import { variantTerms } from './variant-terms.ts';

export const position = integer(0).optional().describe('Sorts it among its like, lowest first.');

export const terms = variantTerms
  .optional()
  .describe('Policies, input fields and tickets. A change replaces them whole.');

const fields = z.object({ name, description, position, translations, terms });

export const variantInput = fields
  .extend({ rates: rateList.default([]).describe('Its prices.') })
  .meta({ title: 'VariantInput' });

export const variantChanges = fields.partial().meta({ title: 'VariantChanges' });

export async function addVariant(
  tx: Context,
  productId: string,
  { rates, ...data }: z.output<typeof variantInput>,
  at: string,
): Promise<Variant> {
  const variant = await tx.db.variant.create({ data: { ...data, productId } });
  await addRates(tx, rates, { variantId: variant.id }, at);
  return variant;
}

export function createVariant(
  ctx: Context,
  productId: string,
  input: z.input<typeof variantInput>,
): Promise<Variant> {
  const variant = parse(variantInput, input);
  return editCatalog(ctx, 'variant.created', async (tx) => {
    const product = await requireRecord(tx, 'product', productId, 'productId');
    return addVariant(tx, product.id, variant, '');
  });
}

export function updateVariant(
  ctx: Context,
  variantId: string,
  input: z.input<typeof variantChanges>,
): Promise<Variant> {
  const data = parse(variantChanges, input);
  return editRecord(ctx, 'variant', variantId, ({ db }, { id }) =>
    db.variant.update({ where: { id }, data }),
  );
}
