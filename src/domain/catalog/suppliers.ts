import { z } from 'zod';
import type { Supplier } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { email, line, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';

export const supplierInput = z
  .object({
    name: line().describe('Unique in the workspace.'),
    email: email.describe('Where its reports go.'),
    dailyReport: z
      .boolean()
      .optional()
      .describe("Sends it the next day's bookings at 18:00. Default false."),
  })
  .meta({ title: 'SupplierInput' });

export const supplierChanges = supplierInput.partial().meta({ title: 'SupplierChanges' });

export function createSupplier(
  ctx: Context,
  input: z.input<typeof supplierInput>,
): Promise<Supplier> {
  const data = { ...parse(supplierInput, input), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'supplier.created', ({ db }) =>
    db.supplier.create({ data }).catch(orTaken('name', data.name)),
  );
}

export function updateSupplier(
  ctx: Context,
  supplierId: string,
  input: z.input<typeof supplierChanges>,
): Promise<Supplier> {
  const data = parse(supplierChanges, input);
  return editRecord(ctx, 'supplier', supplierId, ({ db }, { id }) =>
    db.supplier.update({ where: { id }, data }).catch(orTaken('name', data.name)),
  );
}
