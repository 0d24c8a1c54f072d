import { productById } from '../../../domain/catalog/plans.ts';
import type { ProductView } from '../../../domain/catalog/trip-view.ts';
import { hasAccess } from '../../../domain/enrollments/ask-adapter.ts';
import {
  enrollmentOfOrder,
  enrollmentStatus,
  ownEnrollments,
  periodsOf,
} from '../../../domain/enrollments/find-enrollments.ts';
import { agreedPlanOf, nextStartOf } from '../../../domain/enrollments/periods.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import type * as Row from '../../../platform/database/client.ts';
import { PauseReason as REASONS } from '../../../platform/database/client.ts';
import { asSelf, User } from '../accounts/user.ts';
import { Product } from '../catalog/products.ts';
import { languageField } from '../catalog/texts.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { shownContact } from '../orders/email-fields.ts';
import { Contact, Order } from '../orders/order.ts';
import { Plan } from './plans.ts';

const PauseReason = builder.enumType('PauseReason', {
  description: 'Who or what paused an enrollment.',
  values: Object.values(REASONS),
});

export const EnrollmentPeriod = builder.objectRef<Row.Period>('EnrollmentPeriod').implement({
  description: 'A stretch of an enrollment, which is billed once at most.',
  fields: (t) => ({
    ...columns(t, {
      start: ['DateTime!', 'Its first instant.'],
      end: ['DateTime!', 'The first instant after it.'],
      isTrial: ['Boolean!', 'A trial has no order.'],
      productId: ['ID!', 'The plan that held in it.'],
      usage: ['Int!', 'The units that were reported in it.'],
      dueAt: ['DateTime', 'When the grace for paying its order ends.'],
    }),
    order: t.field({
      type: Order,
      nullable: true,
      description: 'What was billed for it.',
      resolve: ({ orderId }, _, ctx) => (orderId ? orderById(ctx, orderId) : null),
    }),
  }),
});

export const Enrollment = builder.objectRef<Row.Enrollment>('Enrollment').implement({
  description: 'A subscription to a plan.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The enrollment's id."],
      quantity: ['Int!', 'How many of the plan.'],
      currency: ['String!', 'In which it is billed.'],
      sandbox: ['Boolean!', 'Whether a sandbox key made it.'],
      onAccount: ['Boolean!', 'Whether a confirmed order gives access before it is paid.'],
      nextProductId: ['ID', 'The plan from the next period on, after a change.'],
      nextQuantity: ['Int', 'The quantity from then on.'],
      startsAt: ['DateTime!', 'When its first period starts.'],
      endsAt: ['DateTime', 'When it ended, or is to end.'],
      createdAt: ['DateTime!', 'When it was made.'],
    }),
    language: languageField(t),
    _id: t.exposeID('id', { description: 'The same as `id`.' }),
    status: t.expose('status', { type: enumOf(enrollmentStatus), description: 'Where it stands.' }),
    pauseReason: t.expose('pauseReason', {
      type: PauseReason,
      nullable: true,
      description: 'Why it is paused.',
    }),
    contact: t.field({ type: Contact, description: 'Who enrolled.', resolve: shownContact }),
    clientId: t.exposeID('clientId', {
      nullable: true,
      description: 'The client who is billed.',
      permission: 'viewClients',
    }),
    billingError: t.exposeString('billingError', {
      nullable: true,
      description: 'Why its renewal fails.',
      permission: 'viewOrders',
    }),
    plan: t.field({
      type: Plan,
      description: 'The terms on which it is billed.',
      resolve: agreedPlanOf,
    }),
    product: t.field({
      type: Product,
      description: 'Its plan product.',
      resolve: async ({ productId }, _, ctx) => (await productById(ctx, productId)) as ProductView,
    }),
    periods: t.field({
      type: [EnrollmentPeriod],
      description: 'Those that have started, oldest first.',
      resolve: ({ id }, _, ctx) => periodsOf(ctx, id),
    }),
    renewsAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When the next period starts. Null if none is to.',
      resolve: (it) => (it.status === 'ACTIVE' && !it.endsAt ? nextStartOf(it) : null),
    }),
    isValidForActivation: t.boolean({
      description: 'Whether the holder has access now.',
      resolve: (it, _, ctx) => hasAccess(ctx, it),
    }),
  }),
});

builder.objectField(User, 'enrollments', (t) =>
  t.field({
    type: [Enrollment],
    nullable: true,
    description: 'For the user: their newest 100.',
    permission: 'viewOwnOrders',
    resolve: (user, _, ctx) => ownEnrollments(asSelf(ctx, user)),
  }),
);

builder.objectFields(Order, (t) => ({
  _id: t.exposeID('id', { description: 'The same as `id`.' }),
  orderNumber: t.exposeString('code', { description: 'The same as `code`.' }),
  enrollment: t.field({
    type: Enrollment,
    nullable: true,
    description: 'The enrollment for one of whose periods it is.',
    resolve: async ({ id }, _, ctx) => (await enrollmentOfOrder(ctx, id))[0]?.enrollment,
  }),
}));
