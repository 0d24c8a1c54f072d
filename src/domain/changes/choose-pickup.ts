// A buyer chooses or changes a pick-up: a guest on the order's page, or a reseller.

import type { Order } from '../../platform/database/client.ts';
import { hasCode, invalid } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import type { Stop } from '../catalog/pickups/stops.ts';
import { pickupCutoffOf, pickupOf, stopsOnOffer } from '../catalog/pickups/stops.ts';
import { hasTrip, planOfOrder } from '../checkout/plan.ts';
import { brokenRules } from '../checkout/rules/table.ts';
import type { Context } from '../context/context.ts';
import { emit, silence } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { demandStatus } from '../orders/status.ts';
import { refundDue, refundsOf } from '../payments/find-payments.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import { changeLockedOrder } from './change-order.ts';
import { choosingPickup, withPickup } from './pickup-step.ts';

/** Who needs a pick-up may swap it, but not give it up. */
function demandKept({ needsPickup }: Order, placeId: string | undefined, field: string): void {
  if (needsPickup && !placeId) throw invalid(field, 'is required on this trip.');
}

/** It is safe to repeat. Staff hear of any money that it leaves to go back. */
export async function choosePickup(
  ctx: Context,
  orderId: string,
  placeId: string | undefined,
  { field = 'pickupPlaceId', expectedTotal }: { field?: string; expectedTotal?: string } = {},
): Promise<Order> {
  return withOrder(ctx, orderId, async (tx, order) => {
    if (pickupOf(order)?.id === placeId) return order;
    demandStatus(order, ['PENDING', 'CONFIRMED'], 'change its pick-up');
    demandKept(order, placeId, field);
    const change = { steps: [choosingPickup(placeId, field)], channel: {} };
    const changed = await changeLockedOrder(tx, order, change, expectedTotal);
    const { total, currency } = changed;
    const due = total < order.total ? refundDue(changed, await refundsOf(tx, order.id)) : 0n;
    if (due > 0n)
      await emit(tx, 'PAYMENT_REFUND_DUE', {
        orderId: order.id,
        refundDue: toMajor(due, currency),
        currency,
        ...silence(false),
      });
    return changed;
  });
}

export interface PickupChoice {
  /** None: they come to the meeting point. */
  stop?: Stop;
  /** What the order would come to. */
  total: bigint;
}

/** What the rules would let its buyer change to, and until when. Only choosing makes sure. */
export async function pickupChoicesOf(
  ctx: Context,
  order: Order,
): Promise<{ choices: PickupChoice[]; until?: Date }> {
  const [before, priceList] = await Promise.all([
    planOfOrder(ctx, order),
    priceListFor(ctx, order),
  ]);
  if (!hasTrip(before)) return { choices: [] };
  const facts = { workspace: ctx.workspace, now: ctx.clock.now(), channel: {}, before };
  const choices = [
    ...(order.needsPickup ? [] : [undefined]),
    ...stopsOnOffer(before.departure.trip),
  ]
    .filter((stop) => stop?.id !== pickupOf(order)?.id)
    .flatMap((stop) => {
      try {
        const plan = withPickup(ctx, before, stop, priceList);
        return brokenRules(plan, facts).length === 0 ? { stop, total: plan.order.total } : [];
      } catch (error) {
        // It has no price for this party, or in this currency.
        if (hasCode(error, 'INVALID_INPUT')) return [];
        throw error;
      }
    });
  return { choices, until: pickupCutoffOf(before.departure) };
}
