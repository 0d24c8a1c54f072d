import type { Order } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { onDeparture } from '../changes/move-step.ts';
import { checkRules } from '../checkout/check-rules.ts';
import { hasTrip, planOfOrder } from '../checkout/plan.ts';
import { withSeats } from '../checkout/plan-seats.ts';
import { breaksRule } from '../checkout/rules/table.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { ORDER_LIMITS } from '../checkout/sales-channel.ts';
import { rewriteOrder } from '../checkout/write-plan.ts';
import type { Context } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { holdEnd } from '../orders/new-order.ts';

/** It was sold on its terms, and is paid for. What counts is whether it can still travel. */
const LATE_PAYMENT: SalesChannel = {
  waives: [
    'PUBLIC_TRIP',
    'CUT_OFF',
    ...ORDER_LIMITS,
    'PRODUCT_CHOICES',
    'REQUIRED_DETAILS',
    'AGES',
    'MINIMUM_PRICE',
  ],
};

/** For money that comes late: an expired order takes its places again, if the rules let it. */
export async function revived(tx: Context, order: Order): Promise<Order> {
  if (!order.expired) return order;
  const stored = await planOfOrder(tx, order);
  const reopened = {
    status: 'PENDING',
    expired: false,
    cancelReason: null,
    expiresAt: holdEnd(tx),
  } as const;
  const wanted = { ...stored, order: { ...order, ...reopened } };
  try {
    return await separately(tx, async () => {
      const current = hasTrip(wanted) ? await onDeparture(tx, wanted, wanted.departure) : wanted;
      const plan = await withSeats(tx, current);
      await checkRules(tx, plan, LATE_PAYMENT);
      return rewriteOrder(tx, stored, plan, []);
    });
  } catch (error) {
    if (breaksRule(error) || hasCode(error, 'SOLD_OUT', 'SEAT_TAKEN', 'PROMO_CODE_USED_UP'))
      return order;
    throw error;
  }
}
