import { z } from 'zod';
import type { ProductGroup } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { integer, list, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { addProduct, tripProductInput } from './products.ts';
import { editRecord, requireRecord } from './records.ts';
import { description, name, translations } from './texts.ts';
import { position } from './variants.ts';

const fields = z.object({
  name,
  description,
  minChoices: integer(0, 100)
    .optional()
    .describe('How many of its products each traveller must have. Default 0.'),
  maxChoices: integer(1, 100).nullish().describe('How many each may have. Left out: all.'),
  position,
  translations,
});

export const productGroupInput = fields
  .extend({ products: list(tripProductInput).default([]).describe('Its products.') })
  .meta({ title: 'ProductGroupInput' });

export const productGroupChanges = fields.partial().meta({ title: 'ProductGroupChanges' });

function checkChoices(group: ProductGroup, at: string): ProductGroup {
  if ((group.maxChoices ?? Infinity) >= group.minChoices) return group;
  throw invalid(`${at}maxChoices`, 'is below minChoices.');
}

export async function addProductGroup(
  tx: Context,
  tripId: string,
  { products, ...data }: z.output<typeof productGroupInput>,
  at: string,
): Promise<ProductGroup> {
  const group = checkChoices(await tx.db.productGroup.create({ data: { ...data, tripId } }), at);
  for (const [index, product] of products.entries()) {
    await addProduct(tx, tripId, { ...product, groupId: group.id }, `${at}products[${index}].`);
  }
  return group;
}

export function createProductGroup(
  ctx: Context,
  tripId: string,
  input: z.input<typeof productGroupInput>,
): Promise<ProductGroup> {
  const group = parse(productGroupInput, input);
  return editCatalog(ctx, 'productGroup.created', async (tx) => {
    const trip = await requireRecord(tx, 'trip', tripId, 'tripId');
    return addProductGroup(tx, trip.id, group, '');
  });
}

export function updateProductGroup(
  ctx: Context,
  groupId: string,
  input: z.input<typeof productGroupChanges>,
): Promise<ProductGroup> {
  const data = parse(productGroupChanges, input);
  return editRecord(ctx, 'productGroup', groupId, async ({ db }, { id }) =>
    checkChoices(await db.productGroup.update({ where: { id }, data }), ''),
  );
}
