import { z } from 'zod';
import type { TaxRate } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { convert, decimal, parse } from '../../platform/input.ts';
import { toRate } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';
import { name } from './texts.ts';

export const taxRateInput = z
  .object({
    name,
    percent: decimal.describe('The rate, such as 11 or 8.875.'),
    included: z
      .boolean()
      .optional()
      .describe('True (default): prices hold it. False: it is added.'),
  })
  .meta({ title: 'TaxRateInput' });

export const taxRateChanges = taxRateInput.partial().meta({ title: 'TaxRateChanges' });

export function createTaxRate(ctx: Context, input: z.input<typeof taxRateInput>): Promise<TaxRate> {
  const { percent, ...fields } = parse(taxRateInput, input);
  const data = { ...fields, rate: toRate(percent, 'percent'), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'taxRate.created', ({ db }) =>
    db.taxRate.create({ data }).catch(orTaken('name', data.name)),
  );
}

export function updateTaxRate(
  ctx: Context,
  taxRateId: string,
  input: z.input<typeof taxRateChanges>,
): Promise<TaxRate> {
  const { percent, ...fields } = parse(taxRateChanges, input);
  const data = { ...fields, rate: convert(percent, (it) => toRate(it, 'percent')) };
  return editRecord(ctx, 'taxRate', taxRateId, ({ db }, { id }) =>
    db.taxRate.update({ where: { id }, data }).catch(orTaken('name', data.name)),
  );
}
