import { z } from 'zod';
import type { Brand, Workspace } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { code, email, parse } from '../../platform/input.ts';
import { batched } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';
import { name } from './texts.ts';

const fields = z.object({
  name,
  email: email.nullish().describe("Its contact address and sender. Left out: the workspace's."),
});

export const brandInput = fields
  .extend({ code: code.describe('What trips and dispatchers call it.') })
  .meta({ title: 'BrandInput' });

export const brandChanges = fields.partial().meta({ title: 'BrandChanges' });

export function createBrand(ctx: Context, input: z.input<typeof brandInput>): Promise<Brand> {
  const data = { ...parse(brandInput, input), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'brand.created', ({ db }) =>
    db.brand.create({ data }).catch(orTaken('code', data.code)),
  );
}

export function updateBrand(
  ctx: Context,
  brandId: string,
  input: z.input<typeof brandChanges>,
): Promise<Brand> {
  const data = parse(brandChanges, input);
  return editRecord(ctx, 'brand', brandId, ({ db }, { id }) =>
    db.brand.update({ where: { id }, data }),
  );
}

const brandNamed = batched(async ({ db, workspace }, codes: string[]) => {
  const brands = await db.brand.findMany({
    where: { workspaceId: workspace.id, code: { in: codes } },
  });
  return codes.map((wanted) => brands.find((brand) => brand.code === wanted));
});

/** The workspace as a brand's customers know it: under that brand's name and address. */
export async function sellerOf(
  ctx: Context,
  brandCode: string | null | undefined,
): Promise<Workspace> {
  const { workspace } = ctx;
  const brand = brandCode ? await brandNamed(ctx, brandCode) : undefined;
  return {
    ...workspace,
    name: brand?.name ?? workspace.name,
    email: brand?.email ?? workspace.email,
  };
}
