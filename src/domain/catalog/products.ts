import { z } from 'zod';
import type { Product } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { id, integer, list, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { applyCapacity, editCatalog, orBelowSold } from './edit-catalog.ts';
import { rateList } from './rates.ts';
import { editRecord, requireRecord } from './records.ts';
import { description, media, name, translations } from './texts.ts';
import { addVariant, position, terms, variantInput } from './variants.ts';

/** The name of the variant that a product gets when none is given. */
export const DEFAULT_VARIANT = 'Standard';

export const MAX_QUANTITY = 500;

const fields = z.object({
  name,
  description,
  capacity: integer(0).nullish().describe('Places on each departure. Left out: unlimited.'),
  maxQuantity: integer(1, MAX_QUANTITY)
    .nullish()
    .describe('Sells an extra by the piece, and not by the traveller: up to so many on one order.'),
  groupId: id.nullish().describe('One of the product groups of its trip.'),
  poolId: id.nullish().describe('A pool from which it takes its places as well.'),
  seatMapId: id.nullish().describe('Its seats.'),
  taxRateId: id.nullish().describe('The tax on it. Left out: none.'),
  supplierId: id.nullish().describe('Who provides it.'),
  position,
  media,
  translations,
});

export const tripProductInput = fields
  .extend({
    rates: rateList.optional().describe("The rates of the product's default variant."),
    terms: terms.describe("The terms of the product's default variant."),
    variants: list(variantInput).optional().describe('In place of `rates`: its variants.'),
  })
  .meta({ title: 'TripProductInput' });

export const productChanges = fields.partial().meta({ title: 'TripProductChanges' });

const LINKS = {
  poolId: 'pool',
  seatMapId: 'seatMap',
  taxRateId: 'taxRate',
  supplierId: 'supplier',
} as const;

async function checkLinks(
  tx: Context,
  tripId: string | null,
  links: z.output<typeof productChanges>,
  at: string,
): Promise<void> {
  for (const field of Object.keys(LINKS) as (keyof typeof LINKS)[]) {
    if (!links[field]) continue;
    const linked = await requireRecord(tx, LINKS[field], links[field], at + field);
    if (linked.archivedAt) throw invalid(at + field, 'is archived.');
  }
  if (!links.groupId) return;
  const group = await requireRecord(tx, 'productGroup', links.groupId, `${at}groupId`);
  if (group.tripId !== tripId) throw notFound(`${at}groupId`, 'product group on this trip');
}

function checkPieces({ maxQuantity, groupId, seatMapId }: Product, at: string): void {
  if (maxQuantity && (!groupId || seatMapId))
    throw invalid(`${at}maxQuantity`, 'is only for an extra in a product group, with no seat map.');
}

export async function addProduct(
  tx: Context,
  tripId: string | null,
  { rates, terms: given, variants = [], ...data }: z.output<typeof tripProductInput>,
  at: string,
): Promise<Product> {
  if ((rates || given) && variants.length > 0) {
    throw invalid(
      `${at}${rates ? 'rates' : 'terms'}`,
      'cannot stand beside variants. Give each variant its own.',
    );
  }
  await checkLinks(tx, tripId, data, at);
  const workspaceId = tx.workspace.id;
  const product = await tx.db.product.create({ data: { ...data, tripId, workspaceId } });
  checkPieces(product, at);
  if (variants.length === 0) {
    await addVariant(
      tx,
      product.id,
      { name: DEFAULT_VARIANT, rates: rates ?? [], terms: given },
      at,
    );
  }
  for (const [index, variant] of variants.entries()) {
    await addVariant(tx, product.id, variant, `${at}variants[${index}].`);
  }
  return product;
}

export function createTripProduct(
  ctx: Context,
  tripId: string,
  input: z.input<typeof tripProductInput>,
): Promise<Product> {
  const product = parse(tripProductInput, input);
  return editCatalog(ctx, 'product.created', async (tx) => {
    const trip = await requireRecord(tx, 'trip', tripId, 'tripId');
    return addProduct(tx, trip.id, product, '');
  });
}

export function updateTripProduct(
  ctx: Context,
  productId: string,
  input: z.input<typeof productChanges>,
): Promise<Product> {
  const data = parse(productChanges, input);
  return editRecord(ctx, 'product', productId, async (tx, before) => {
    await checkLinks(tx, before.tripId, data, '');
    const product = await tx.db.product.update({ where: { id: before.id }, data });
    checkPieces(product, '');
    await applyCapacity(tx, [product.id], 'capacity');
    if (product.poolId !== before.poolId) await moveSales(tx, before, 'poolId');
    else if (product.seatMapId !== before.seatMapId) await moveSales(tx, before, 'seatMapId');
    return product;
  });
}

/** Counts what is already sold against the product's new pool or seat map. */
async function moveSales({ db, clock }: Context, before: Product, field: string): Promise<void> {
  const now = clock.now();
  const order = { endsAt: { gt: now }, seatHolds: { some: {} } };
  const seated = { productId: before.id, seats: { isEmpty: false }, order };
  if (before.seatMapId && (await db.booking.findFirst({ where: seated }))) {
    const message = `${field}: cannot change while upcoming orders hold seats on this product.`;
    throw new WaypostError('IN_USE', message, { field });
  }
  const recount = db.$executeRaw`
    SELECT recount_shared_places(${before.tripId}::uuid, ${now}::timestamptz)`;
  await recount.catch(orBelowSold(field));
}

/** What a booked product is called. The variant that was made for it goes unnamed. */
export function fullNameOf(productName: string, variantName: string): string {
  return variantName === DEFAULT_VARIANT ? productName : `${productName}: ${variantName}`;
}
