// A plan is a product with no trip, sold by the period. Its price is its variant's rate.
import { z } from 'zod';
import { changed } from '../../platform/changes.ts';
import type { Product } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { decimal, id, integer, list, parse } from '../../platform/input.ts';
import { toMinor, toRate } from '../../platform/money.ts';
import { may } from '../context/actor.ts';
import { rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { cached } from './cache.ts';
import { editCatalog } from './edit-catalog.ts';
import { addProduct, productChanges, tripProductInput } from './products.ts';
import { setRates } from './rates.ts';
import { checkTripIds, listRecords, requireRecord } from './records.ts';
import { active, type ProductView, viewOfProduct, WHOLE_PRODUCT } from './trip-view.ts';

export const productType = z.enum(['TRIP_PRODUCT', 'PLAN_PRODUCT']).meta({
  title: 'ProductType',
  description: 'Whether a product is sold on a trip, or by the period.',
});

export const interval = z
  .enum(['HOUR', 'HOURS', 'DAY', 'DAYS', 'WEEK', 'WEEKS', 'MONTH', 'MONTHS', 'YEAR', 'YEARS'])
  .meta({ title: 'PlanInterval', description: 'A unit of time. Both spellings mean the same.' });

export type Interval = z.output<typeof interval>;

export const usageCalculationType = z.enum(['LICENSED', 'METERED']).meta({
  title: 'UsageCalculationType',
  description: 'LICENSED bills the quantity when a period starts, METERED the usage when it ends.',
});

const pass = z
  .object({
    tripIds: list(id, 1000).describe('The trips on which it counts. Empty: all.'),
    percentOff: decimal.optional().describe("Off each of the holder's orders."),
    freePlaces: integer(1, 500)
      .optional()
      .describe('In place of that: free fares on each departure, for each of the quantity.'),
  })
  .refine((it) => !it.percentOff !== !it.freePlaces, 'needs either percentOff or freePlaces.')
  .meta({ title: 'PassInput' });

const count = (min: number): z.ZodNumber => integer(min, 1000);

const planSettings = z.object({
  usageCalculationType: usageCalculationType.default('LICENSED'),
  billingInterval: interval,
  billingIntervalCount: count(1).default(1),
  trialInterval: interval.optional(),
  trialIntervalCount: count(0).default(0),
  graceDays: count(0).optional(),
  pass: pass.optional(),
});

export type Plan = z.output<typeof planSettings>;

export const planInput = z
  .object({
    usageCalculationType: usageCalculationType.optional().describe('At first LICENSED.'),
    billingInterval: interval.optional().describe("The period's unit. Required at first."),
    billingIntervalCount: count(1).optional().describe('How many make a period. At first 1.'),
    trialInterval: interval.nullish().describe("The trial's unit. Null: that of the period."),
    trialIntervalCount: count(0).optional().describe('How many make the trial. At first 0: none.'),
    graceDays: count(0)
      .nullish()
      .describe('How long a renewal may go unpaid before a pause. Null: no grace, and no pause.'),
    pass: pass.nullish().describe('What its holder gets on trips.'),
    price: decimal
      .optional()
      .describe("For one of the quantity, or one unit of usage. It replaces the product's rates."),
  })
  .meta({ title: 'PlanInput' });

const OWN = {
  name: true,
  description: true,
  taxRateId: true,
  position: true,
  media: true,
  translations: true,
} as const;

export const planProductChanges = productChanges.pick(OWN).meta({ title: 'ProductChanges' });

export const planProductInput = planProductChanges
  .extend({
    type: productType.describe('PLAN_PRODUCT. A trip gets its products from createTripProduct.'),
    rates: tripProductInput.shape.rates,
    plan: planInput.optional().describe('Its terms, which can also be set later.'),
  })
  .meta({ title: 'CreateProductInput' });

export function planOf({ plan }: Pick<Product, 'plan'>): Plan | null {
  return plan as Plan | null;
}

/** Null for another workspace's. An archived one is returned. */
export const productById = cached(
  500,
  rowReader<ProductView>(({ db, workspace }, ids) =>
    db.product.findMany({
      where: { id: { in: ids }, workspaceId: workspace.id },
      include: WHOLE_PRODUCT,
    }),
  ),
);

/** Only staff see those that have no terms yet. */
export async function listPlans(
  ctx: Context,
  includeArchived?: boolean | null,
): Promise<ProductView[]> {
  const all = await listRecords(ctx, 'product', { includeArchived, tripId: null });
  const shown = all
    .filter(({ plan }) => plan || may(ctx, 'manageCatalog'))
    .sort((a, b) => a.position - b.position);
  const views = await Promise.all(shown.map(({ id }) => productById(ctx, id)));
  return views.filter((it) => it !== null);
}

async function setPlan(
  tx: Context,
  product: Product,
  { price, ...changes }: z.output<typeof planInput>,
): Promise<Product> {
  if (product.tripId) throw invalid('productId', 'is a product of a trip, and no plan.');
  const plan = parse(planSettings, changed(planOf(product) ?? {}, changes), 'plan');
  if (plan.pass?.percentOff) toRate(plan.pass.percentOff, 'plan.pass.percentOff');
  await checkTripIds(tx, changes.pass?.tripIds ?? [], 'plan.pass.tripIds');
  if (price !== undefined) {
    toMinor(price, tx.workspace.currency, 'plan.price');
    const [variant] = active((await viewOfProduct(tx, product.id)).variants);
    if (!variant) throw invalid('plan.price', 'needs a variant that is not archived.');
    await setRates(tx, { variantId: variant.id, rates: [{ price }] });
  }
  return tx.db.product.update({ where: { id: product.id }, data: { plan } });
}

export function createProduct(
  ctx: Context,
  input: z.input<typeof planProductInput>,
): Promise<Product> {
  const { type, plan, name = 'Plan', ...fields } = parse(planProductInput, input, 'product');
  if (type !== 'PLAN_PRODUCT')
    throw invalid('product.type', 'must be PLAN_PRODUCT. Use createTripProduct for a trip.');
  return editCatalog(ctx, 'product.created', async (tx) => {
    const product = await addProduct(tx, null, { ...fields, name }, 'product.');
    return plan ? setPlan(tx, product, plan) : product;
  });
}

/** Running enrollments keep their intervals and grace. A new price holds from their next order. */
export function updateProductPlan(
  ctx: Context,
  productId: string,
  input: z.input<typeof planInput>,
): Promise<Product> {
  const changes = parse(planInput, input, 'plan');
  return editCatalog(ctx, 'product.updated', async (tx) =>
    setPlan(tx, await requireRecord(tx, 'product', productId, 'productId'), changes),
  );
}
