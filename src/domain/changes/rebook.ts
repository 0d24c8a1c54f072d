// An order that was cancelled with its departure comes back on another of that trip, at its price.

import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { checkRules, findBrokenRules } from '../checkout/check-rules.ts';
import type { TripPlan } from '../checkout/plan.ts';
import { hasTrip, planOfOrder } from '../checkout/plan.ts';
import { withSeats } from '../checkout/plan-seats.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { rewriteOrder } from '../checkout/write-plan.ts';
import { may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { silence } from '../events/emit.ts';
import { settlementOf } from '../orders/settle-order.ts';
import { ticketTimingOf } from '../orders/ticket-timing.ts';
import { desk } from './change-order.ts';
import { departuresThat, MOVE_OVERRIDES } from './move-order.ts';
import { onDeparture } from './move-step.ts';

/** The operator called it off, so a dearer day, a birthday or a code's last day stops nobody. */
const FOR_GUESTS: SalesChannel = { waives: ['NOT_DEARER', 'PROMO_CODE', 'AGES'] };

function channelOf(ctx: Context): SalesChannel {
  return may(ctx, 'manageOrders') ? { ...desk(MOVE_OVERRIDES), ...FOR_GUESTS } : FOR_GUESTS;
}

async function planOn(ctx: Context, stored: TripPlan, departure: DepartureView): Promise<TripPlan> {
  const order: Order = {
    ...stored.order,
    ...(stored.order.awaitsTickets &&
      ticketTimingOf(stored.order, stored.bookings, ctx.clock.now())),
    status: 'CONFIRMED',
    cancelReason: null,
    chooseUntil: null,
    choice: 'MOVE',
    movedFrom: null,
    mayDecline: false,
  };
  return withSeats(ctx, await onDeparture(ctx, { ...stored, order }, departure));
}

/** Rules excuse what an order broke before, which must not excuse its own closed departure. */
function excused(stored: TripPlan, departure: DepartureView): TripPlan | undefined {
  return departure.id === stored.departure.id ? undefined : stored;
}

/** Its own departure is among them, should that run after all. */
export async function rebookingChoicesOf(
  ctx: Context,
  order: Order,
  page: { from?: string; limit: number },
): Promise<DepartureView[]> {
  const stored = await planOfOrder(ctx, order);
  if (!hasTrip(stored)) return [];
  const fits = async (it: DepartureView): Promise<boolean> => {
    const plan = await planOn(ctx, stored, it);
    return (await findBrokenRules(ctx, plan, FOR_GUESTS, excused(stored, it))).length === 0;
  };
  return departuresThat(ctx, stored.departure.trip, fits, page);
}

/** For a locked row. Its guest gets a new confirmation, which tells of the move too. */
export async function rebook(tx: Context, order: Order, departureId: string): Promise<void> {
  const target = await requireDeparture(tx, departureId, 'departureId');
  const stored = await planOfOrder(tx, order);
  if (!hasTrip(stored) || target.tripId !== order.tripId)
    throw invalid('departureId', "is not a departure of the order's trip.");
  const plan = await planOn(tx, stored, target);
  const overridden = await checkRules(tx, plan, channelOf(tx), excused(stored, target));
  // Money may have come while it was cancelled.
  const settled = settlementOf(order, plan.order, tx.clock.now());
  const from = { fromDepartureId: order.departureId, fromStartsAt: order.startsAt?.toISOString() };
  await rewriteOrder(tx, stored, { ...plan, order: settled.order }, [
    ['ORDER_RESCHEDULED', { ...from, ...overridden, ...silence(false) }],
    ['ORDER_CONFIRMED', { status: 'CONFIRMED', from: 'CANCELLED' }],
    ...settled.events,
  ]);
}
