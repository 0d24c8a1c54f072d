// One party's booking, and what becomes of it.

import type { DepartureView } from '../../domain/catalog/find-departures.ts';
import { bookingClosesAt } from '../../domain/catalog/schedule.ts';
import type { ProductView } from '../../domain/catalog/trip-view.ts';
import { mainProductsOf } from '../../domain/catalog/trip-view.ts';
import { cancelOrder } from '../../domain/changes/cancel.ts';
import type { Actor } from '../../domain/context/actor.ts';
import { ANONYMOUS, SYSTEM } from '../../domain/context/actor.ts';
import type { Context } from '../../domain/context/context.ts';
import { sell } from '../../domain/desk/sell.ts';
import { payInSandbox, visitAttempt } from '../../domain/incoming-payments/callbacks.ts';
import { recordPayment } from '../../domain/incoming-payments/record-payment.ts';
import { addNote } from '../../domain/notes/write-notes.ts';
import { paymentLinkFor } from '../../domain/payments/payment-links.ts';
import { refundOrder } from '../../domain/payments/refunds.ts';
import type { Selection } from '../../domain/pricing/selection.ts';
import { paxOf } from '../../domain/pricing/selection.ts';
import { checkInGuests } from '../../domain/tickets/check-in.ts';
import { issueTickets } from '../../domain/tickets/issue-tickets.ts';
import { markNoShow } from '../../domain/tickets/mark-guests.ts';
import { after, HOUR, MINUTE } from '../../platform/clock.ts';
import type { Order } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import type { Dice, Party } from './guests.ts';

export interface Cast {
  agent: Actor;
  guide: Actor;
  partnerId: string;
}

export interface Step {
  at: Date;
  by: Actor;
  run(ctx: Context): Promise<unknown>;
}

/** The most days before its cut-off that a party books. */
export const LONGEST_LEAD = 20;

const NOTES = [
  'Vegetarian lunch for two.',
  'Uses a folding wheelchair: keep the front seats free.',
  'Celebrating an anniversary.',
  'May be ten minutes late from the airport.',
];

export async function payOnline(ctx: Context, order: Order): Promise<void> {
  const visit = await visitAttempt(ctx, (await paymentLinkFor(ctx, order.id)).reference);
  if (visit) await payInSandbox({ ...visit, ctx }, true);
}

/** The trip's first product, and mostly a pick-up where it has any. */
export function selectionFor(
  dice: Dice,
  { id, trip }: DepartureView,
  { participants }: Party,
): Selection {
  const places = trip.pickups as { pickupPlaceId: string }[];
  return {
    tripId: trip.id,
    departureId: id,
    duration: trip.durations[0],
    pax: paxOf(participants),
    items: [{ productId: (mainProductsOf(trip)[0] as ProductView).id }],
    pickupPlaceId: places.length > 0 && dice.hits(80) ? dice.pick(places).pickupPlaceId : undefined,
  };
}

export function storyOf(
  dice: Dice,
  cast: Cast,
  departure: DepartureView,
  party: Party,
  now: Date,
): Step[] {
  const { trip, startsAt, id: departureId } = departure;
  const { client, participants } = party;
  const selection = selectionFor(dice, departure, party);
  const way = dice.pick(['site', 'site', 'site', 'site', 'partner', 'phone', 'walk-in'] as const);
  const closesAt = bookingClosesAt(departure);
  const isWalkIn = way === 'walk-in' && startsAt < now && trip.durations.length === 0;
  const lead = isWalkIn
    ? 5 * MINUTE
    : dice.roll(3, LONGEST_LEAD * 24 - 72) * HOUR + dice.roll(0, 59) * MINUTE;
  const at = after(closesAt < now ? closesAt : now, -lead);
  const method = dice.pick(['Cash', 'Card terminal', 'Card terminal']);
  const { email, ...walkIn } = client;
  const buyers = {
    site: { client },
    partner: { partnerId: cast.partnerId },
    phone: { client, status: 'CONFIRMED' as const },
    'walk-in': { ...(isWalkIn ? { walkIn } : { client }), payment: { method } },
  };
  let booked: Order | undefined;
  async function book(ctx: Context): Promise<void> {
    booked = await sell(ctx, { selection, participants, ...buyers[way] }).catch((error) => {
      if (!hasCode(error, 'SOLD_OUT')) throw error;
      return undefined;
    });
    if (booked && way === 'site') await payOnline(ctx, booked);
    if (booked && way === 'partner') await issueTickets(ctx, booked.id);
  }
  const steps: Step[] = [{ at, by: way === 'site' ? ANONYMOUS : cast.agent, run: book }];
  function then(
    moment: Date,
    by: Actor,
    run: (ctx: Context, order: Order) => Promise<unknown>,
  ): void {
    steps.push({ at: moment, by, run: async (ctx) => booked && run(ctx, booked) });
  }

  if (dice.hits(12)) {
    const text = dice.pick(NOTES);
    then(after(at, MINUTE), cast.agent, (ctx, order) =>
      addNote(ctx, { orderId: order.id, text, forGuides: true }),
    );
  }
  if (way === 'site' && dice.hits(8)) {
    then(after(at, 2 * HOUR), SYSTEM, async (ctx, order) => {
      await cancelOrder(ctx, { id: order.id, reason: 'Their flight was changed.' });
      await refundOrder(ctx, { orderId: order.id });
    });
  } else if (way !== 'phone' && !isWalkIn && dice.hits(5)) {
    then(after(startsAt, 10 * MINUTE), cast.guide, (ctx, order) =>
      markNoShow(ctx, { departureId, orderId: order.id }),
    );
  } else {
    if (way === 'phone')
      then(after(startsAt, -3 * MINUTE), cast.agent, (ctx, order) =>
        recordPayment(ctx, {
          orderId: order.id,
          amount: toMajor(order.total, order.currency),
          method,
        }),
      );
    then(after(startsAt, -2 * MINUTE), cast.guide, (ctx, order) =>
      checkInGuests(ctx, { departureId, orderId: order.id }),
    );
  }
  return steps;
}
