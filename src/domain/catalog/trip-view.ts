// A trip with all that describes and prices it: everything but its departures and free places.

import type { PaxType, Prisma, Variant } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { demand } from '../context/actor.ts';
import { batched, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { cached } from './cache.ts';
import type { WithStops } from './pickups/stops.ts';
import { withStops } from './pickups/stops.ts';

const inOrder = [{ position: 'asc' }, { id: 'asc' }] as const;

export const WHOLE_PRODUCT = {
  pool: true,
  seatMap: true,
  taxRate: true,
  variants: { orderBy: [...inOrder], include: { rates: { orderBy: { id: 'asc' } } } },
} satisfies Prisma.ProductInclude;

const WHOLE_TRIP = {
  city: true,
  tags: { include: { tag: true }, orderBy: { tagId: 'asc' } },
  rules: { orderBy: { id: 'asc' } },
  groups: { orderBy: [...inOrder] },
  products: { orderBy: [...inOrder], include: WHOLE_PRODUCT },
} satisfies Prisma.TripInclude;

export type TripView = Prisma.TripGetPayload<{ include: typeof WHOLE_TRIP }> & WithStops;
export type ProductView = TripView['products'][number];
export type VariantView = ProductView['variants'][number];

/** Null for a trip of another workspace. An archived trip is returned. */
export const tripById = cached(
  2000,
  rowReader<TripView>(async (ctx, ids) => {
    const where = { id: { in: ids }, workspaceId: ctx.workspace.id };
    return withStops(ctx, await ctx.db.trip.findMany({ where, include: WHOLE_TRIP }));
  }),
);

export async function requireTrip(ctx: Context, id: string, field = 'id'): Promise<TripView> {
  const trip = await tripById(ctx, id);
  if (!trip) throw notFound(field, 'trip');
  return trip;
}

export async function viewOfProduct(ctx: Context, productId: string): Promise<ProductView> {
  const where = { id: productId, workspaceId: ctx.workspace.id };
  return ctx.db.product.findUniqueOrThrow({ where, include: WHOLE_PRODUCT });
}

export const variantById = rowReader<VariantView>(({ db, workspace }, ids) =>
  db.variant.findMany({
    where: { id: { in: ids }, product: { workspaceId: workspace.id } },
    include: WHOLE_PRODUCT.variants.include,
  }),
);

export async function viewOfVariant(
  ctx: Context,
  { id, productId }: Variant,
): Promise<VariantView> {
  const { variants } = await viewOfProduct(ctx, productId);
  return variants.find((variant) => variant.id === id) as VariantView;
}

/** Archived ones too. */
export const paxTypesOf: (ctx: Context) => Promise<PaxType[]> = cached(
  500,
  batched(async ({ db, workspace }, calls: string[]) => {
    const all = await db.paxType.findMany({
      where: { workspaceId: workspace.id },
      orderBy: { id: 'asc' },
    });
    return calls.map(() => all);
  }),
);

export function active<T extends { archivedAt: Date | null }>(records: readonly T[]): T[] {
  return records.filter((record) => record.archivedAt === null);
}

/** Archived records are for staff to see. */
export function shownTo<T extends { archivedAt: Date | null }>(
  ctx: Context,
  records: T[],
  includeArchived?: boolean | null,
): T[] {
  if (!includeArchived) return active(records);
  demand(ctx, 'manageCatalog');
  return records;
}

/** The products that can be bought: neither they nor their group is archived. */
export function productsOnSale(trip: TripView): ProductView[] {
  const groupIds = [null, ...active(trip.groups).map(({ id }) => id)];
  return active(trip.products).filter(({ groupId }) => groupIds.includes(groupId));
}

/**
 * Whether a product is the trip itself, and no extra: one of the first required group, or else one
 * in no group. Archiving those does not turn the extras into tickets.
 */
export function isMainProduct(trip: TripView, { groupId }: ProductView): boolean {
  const required = active(trip.groups).find(({ minChoices }) => minChoices > 0);
  if (required) return groupId === required.id;
  return groupId === null || trip.products.every((it) => it.groupId !== null);
}

/** Those on sale. Everyone who takes a place needs one of them. */
export function mainProductsOf(trip: TripView): ProductView[] {
  return productsOnSale(trip).filter((product) => isMainProduct(trip, product));
}

/** Whether it is bought in a quantity, as bags are. A main product is always for each traveller. */
export function isByPiece(trip: TripView, product: ProductView): boolean {
  return product.maxQuantity !== null && !product.seatMap && !isMainProduct(trip, product);
}
