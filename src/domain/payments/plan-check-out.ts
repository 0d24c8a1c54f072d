// The ways into and through an enrollment, each ending in a link by which to pay what it billed.
import type { z } from 'zod';
import type { Enrollment, Order } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { limitVisitor } from '../accounts/rate-limit.ts';
import type { Context } from '../context/context.ts';
import {
  createEnrollment,
  type Enrolled,
  enrollmentInput,
  planPurchase,
} from '../enrollments/create-enrollment.ts';
import { withPaymentLink } from './payment-links.ts';

export async function withPaymentLinks(
  ctx: Context,
  change: Promise<Enrolled>,
): Promise<Enrollment> {
  const { enrollment, orders } = await change;
  for (const order of orders) await withPaymentLink(ctx, order);
  return enrollment;
}

export function enroll(ctx: Context, input: z.input<typeof enrollmentInput>): Promise<Enrollment> {
  const request = parse(enrollmentInput, input, 'enrollment');
  return withPaymentLinks(
    ctx,
    limitVisitor(ctx, () => createEnrollment(ctx, request, { at: 'enrollment.' })),
  );
}

/** Returns the order for the first period. */
export async function buyPlan(ctx: Context, input: z.input<typeof planPurchase>): Promise<Order> {
  const request = parse(planPurchase, input);
  const purchase = { ...request, isPurchase: true };
  const { orders } = await limitVisitor(ctx, () => createEnrollment(ctx, purchase, purchase));
  return withPaymentLink(ctx, orders[0] as Order);
}
