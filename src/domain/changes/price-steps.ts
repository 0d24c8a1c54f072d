// Steps that change an order's price and nothing else. On a cancelled order they change its fee.

import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { line, signedDecimal } from '../../platform/input.ts';
import { toMinor } from '../../platform/money.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { adjustmentsOf, withAdjustment, withReversal } from '../orders/adjustments.ts';
import { idempotencyConflict } from '../orders/idempotency.ts';
import { demandChangeable, isVoid } from '../orders/status.ts';
import type { Step } from './change-order.ts';

export const adjustment = z
  .object({
    amount: signedDecimal.describe('What the total changes by, tax included. Negative lowers it.'),
    reason: line(500).describe("It is shown on the guest's page and on the invoice."),
    idempotencyKey: line(255).optional().describe('A repeat on this order changes nothing.'),
  })
  .meta({ title: 'AdjustmentInput' });

/** A gift certificate is worth what is paid for it, so it has no price of its own to change. */
export async function demandNoCertificate(
  ctx: Context,
  order: Order,
  field: string,
): Promise<void> {
  if (!order.tripId && (await ctx.db.giftCertificate.count({ where: { orderId: order.id } })))
    throw invalid(field, 'cannot apply to a gift certificate, which is worth what is paid for it.');
}

async function demandAdjustable(ctx: Context, order: Order, field: string): Promise<void> {
  demand(ctx, 'adjustPrices');
  if (order.expired || order.chooseUntil || order.status !== 'CANCELLED')
    demandChangeable(order, 'orderId');
  await demandNoCertificate(ctx, order, field);
}

export function adjusting(wish: z.output<typeof adjustment>, at = ''): Step {
  const field = `${at}amount`;
  return async (ctx, plan) => {
    const { order, bookings } = plan;
    const amount = toMinor(wish.amount, order.currency, field);
    if (amount === 0n) throw invalid(field, 'must not be zero.');
    const { reason, idempotencyKey } = wish;
    const first =
      idempotencyKey && adjustmentsOf(order).find((it) => it.idempotencyKey === idempotencyKey);
    if (first && first.amount !== amount) throw idempotencyConflict();
    if (first) return { plan, events: [] };

    await demandAdjustable(ctx, order, field);
    const kind = isVoid(order) ? 'CANCELLATION' : 'MANUAL';
    const adjusted = withAdjustment(ctx, order, bookings, { kind, amount, reason, idempotencyKey });
    return {
      plan: { ...plan, order: adjusted, fields: { ...plan.fields, total: field } },
      events: [],
    };
  };
}

/** It is safe to repeat. */
export function reversing(adjustmentId: string, field: string): Step {
  return async (ctx, plan) => {
    const { order, bookings } = plan;
    const found = adjustmentsOf(order).find((it) => it.id === adjustmentId);
    if (!found) throw notFound(field, 'adjustment on this order');
    if (found.reversedAt) return { plan, events: [] };
    await demandAdjustable(ctx, order, field);
    if (found.kind !== 'CANCELLATION') demandChangeable(order, field);
    const reversed = withReversal(ctx, order, bookings, found.id);
    return {
      plan: { ...plan, order: reversed, fields: { ...plan.fields, total: field } },
      events: [],
    };
  };
}
