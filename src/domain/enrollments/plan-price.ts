import { dayIn } from '../../platform/calendar.ts';
import type { Enrollment } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { type Plan, planOf, productById } from '../catalog/plans.ts';
import { active, type ProductView } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { appliesOn, narrowestRate } from '../pricing/rate-choice.ts';

export interface PricedPlan {
  product: ProductView;
  plan: Plan;
  variantId: string;
  unitPrice: bigint;
}

type Wish = Pick<Enrollment, 'productId' | 'quantity' | 'currency' | 'timeZone'>;

/** The narrowest rate of the plan's first variant. The quantity stands for a party's size. */
export async function pricedPlan(
  ctx: Context,
  { productId, quantity, currency, timeZone }: Wish,
  at: Date,
  field = 'productId',
): Promise<PricedPlan> {
  const product = await productById(ctx, productId);
  if (!product) throw notFound(field, 'product');
  if (product.tripId)
    throw invalid(field, `"${product.name}" is a product of a trip, and no plan.`);
  const plan = planOf(product);
  if (!plan)
    throw invalid(field, `"${product.name}" has no terms yet. Set them with updateProductPlan.`);
  const criteria = { departureId: '', day: dayIn(timeZone, at), daysAhead: 0, currency };
  const rates = active(product.variants)[0]?.rates.filter((it) => appliesOn(it, criteria)) ?? [];
  const rate = narrowestRate(rates, 'PER_PERSON', quantity);
  if (!rate)
    throw invalid(
      field,
      `"${product.name}" has no price in ${currency} for a quantity of ${quantity}.`,
    );
  return { product, plan, variantId: rate.variantId, unitPrice: rate.price };
}

/** For a new enrollment or a change. Running ones go on when their plan is archived. */
export async function planOnSale(ctx: Context, wish: Wish, at: Date, field: string): Promise<Plan> {
  const { product, plan } = await pricedPlan(ctx, wish, at, field);
  if (product.archivedAt) throw invalid(field, `"${product.name}" is no longer sold.`);
  return plan;
}
