import {
  createProduct,
  interval,
  listPlans,
  planInput,
  planOf,
  planProductChanges,
  planProductInput,
  productType,
  type Plan as Terms,
  updateProductPlan,
  usageCalculationType,
} from '../../../domain/catalog/plans.ts';
import { updateTripProduct } from '../../../domain/catalog/products.ts';
import { textOf } from '../../../domain/catalog/texts.ts';
import { type ProductView, viewOfProduct } from '../../../domain/catalog/trip-view.ts';
import { Product } from '../catalog/products.ts';
import { recordOperations } from '../catalog/record-operations.ts';
import { archivedArgs, idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

const Interval = enumOf(interval);

export const Pass = builder.objectRef<NonNullable<Terms['pass']>>('Pass').implement({
  description: "What a plan's holder gets on trips.",
  fields: (t) =>
    columns(t, {
      tripIds: ['[ID!]!', 'The trips on which it counts. Empty: all.'],
      percentOff: ['Decimal', "Off each of the holder's orders."],
      freePlaces: ['Int', 'Free fares on each departure, for each of the quantity.'],
    }),
});

export const Plan = builder.objectRef<Terms>('Plan').implement({
  description: 'The terms on which a product is sold by the period.',
  fields: (t) => ({
    ...columns(t, {
      billingIntervalCount: ['Int!', 'How many units make a period.'],
      trialIntervalCount: ['Int!', 'How many units make the trial.'],
      graceDays: ['Int', 'How long a renewal may go unpaid before a pause.'],
    }),
    usageCalculationType: t.expose('usageCalculationType', {
      type: enumOf(usageCalculationType),
      description: 'What is billed, and when.',
    }),
    billingInterval: t.expose('billingInterval', {
      type: Interval,
      description: "The period's unit.",
    }),
    trialInterval: t.field({
      type: Interval,
      description: "The trial's unit.",
      resolve: (it) => it.trialInterval ?? it.billingInterval,
    }),
    pass: t.expose('pass', { type: Pass, nullable: true, description: 'What it gives on trips.' }),
  }),
});

const ProductTexts = builder.objectRef<ProductView>('ProductTexts').implement({
  description: "A product's texts, in the reader's language.",
  fields: (t) => ({
    title: t.string({
      description: 'The name.',
      resolve: (it, _, ctx) => textOf(ctx, it, 'name') ?? it.name,
    }),
    description: t.string({
      nullable: true,
      description: 'The description.',
      resolve: (it, _, ctx) => textOf(ctx, it, 'description'),
    }),
  }),
});

builder.objectFields(Product, (t) => ({
  _id: t.exposeID('id', { description: 'The same as `id`.' }),
  type: t.field({
    type: enumOf(productType),
    description: 'How it is sold.',
    resolve: (it) => (it.tripId ? 'TRIP_PRODUCT' : 'PLAN_PRODUCT'),
  }),
  texts: t.field({
    type: ProductTexts,
    description: 'Its name and description.',
    resolve: (it) => it,
  }),
  plan: t.field({
    type: Plan,
    nullable: true,
    description: "A plan's terms, once they are set.",
    resolve: planOf,
  }),
}));

builder.queryField('plans', (t) =>
  t.field({
    type: [Product],
    description: 'The plan products. Only staff see those that have no terms yet.',
    permission: 'browse',
    args: archivedArgs(t),
    resolve: (_, { includeArchived }, ctx) => listPlans(ctx, includeArchived),
  }),
);

builder.mutationFields((t) => ({
  createProduct: t.field({
    type: Product,
    description: 'Makes a plan product. It can be sold once it has terms and a price.',
    permission: 'manageCatalog',
    args: { product: inputArg(t, planProductInput) },
    resolve: async (_, { product }, ctx) =>
      viewOfProduct(ctx, (await createProduct(ctx, product)).id),
  }),
  updateProductPlan: t.field({
    type: Product,
    description:
      "Sets a plan's terms. What is left out stays. Running enrollments keep their intervals.",
    permission: 'manageCatalog',
    args: { productId: idArg(t, 'The plan product.'), plan: inputArg(t, planInput) },
    resolve: async (_, { productId, plan }, ctx) =>
      viewOfProduct(ctx, (await updateProductPlan(ctx, productId, plan)).id),
  }),
}));

recordOperations('product', Product, (ctx, { id }) => viewOfProduct(ctx, id))
  .update(planProductChanges, updateTripProduct)
  .archive('It can no longer be bought. Running enrollments go on.');
