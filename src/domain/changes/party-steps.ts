// Steps that change who travels. Each line is priced anew at the rates at which it was booked.

import { z } from 'zod';
import type { Booking } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { code, id, list } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { paxTypeNamed } from '../catalog/pax-types.ts';
import type { TripPlan } from '../checkout/plan.ts';
import { rateCriteriaIn, travellersIn } from '../checkout/plan.ts';
import { withTotals } from '../checkout/plan-totals.ts';
import { participantInput } from '../orders/order-input.ts';
import { chargesOf, storedCharges } from '../orders/order-snapshot.ts';
import { newParticipant } from '../orders/participants.ts';
import { faresAt } from '../pricing/charges.ts';
import { placeTakers } from '../pricing/party.ts';
import type { KeptRate } from '../pricing/rate-choice.ts';
import { ratesFrom } from '../pricing/rate-choice.ts';
import type { Step } from './change-order.ts';
import { demandTrip } from './change-order.ts';

export const participantToAdd = participantInput
  .extend({
    bookingIds: list(id)
      .optional()
      .describe('The bookings that they join. Left out: those that everyone is on.'),
  })
  .meta({ title: 'NewParticipantInput' });

export const paxTypeChange = z
  .object({
    participantId: id.describe('A traveller on the order.'),
    type: code.describe("Their new pax type's code."),
  })
  .meta({ title: 'PaxTypeChangeInput' });

/** The booking for these travellers. Who needs no seat gives it up; an agreed price stays. */
export function withTravellers(
  plan: TripPlan,
  booking: Booking,
  participantIds: string[],
  field: string,
): Booking {
  const travellers = travellersIn(plan, participantIds);
  const takers = placeTakers(travellers).map(({ index }) => plan.participants[index]?.id);
  const stays = (_: string, at: number): boolean => takers.includes(booking.seatedIds[at]);
  const seats = booking.seats.filter(stays);
  const old = chargesOf(booking);
  // They apply though the order may have moved out of their season, or off their departure.
  const rates = ratesFrom(booking.rates as KeptRate[]);
  const { productName: name, quantity } = booking;
  const fare = { product: { name }, variant: { rates }, travellers, quantity, field };
  const charges = old.some(({ kind }) => kind === 'AGREED')
    ? old
    : [
        ...faresAt(rates, fare, rateCriteriaIn(plan)),
        ...old.filter((it) => it.kind === 'SEAT' && seats.includes(it.label ?? '')),
      ];
  return {
    ...booking,
    participantIds,
    seats,
    seatedIds: booking.seatedIds.filter(stays),
    places: quantity ?? takers.length,
    charges: storedCharges(charges),
  };
}

/** `at` is where the input stands in the caller's, as in `addParticipants[0].`. */
export function addingParticipant(
  { bookingIds, ...details }: z.output<typeof participantToAdd>,
  at = '',
): Step {
  return (_, plan) => {
    demandTrip(plan, 'orderId');
    const { order, participants, bookings, fields } = plan;
    paxTypeNamed(plan.paxTypes, details.type, `${at}type`);
    const shared = bookings.filter((it) => it.participantIds.length === participants.length);
    const joined = bookingIds ?? shared.map((it) => it.id);
    if (joined.length === 0)
      throw invalid(
        `${at}bookingIds`,
        'must name a booking, as there is none that everyone is on.',
      );
    const known = byId(bookings);
    const unknown = joined.findIndex((it) => !known.has(it));
    if (unknown >= 0) throw notFound(`${at}bookingIds[${unknown}]`, 'booking on this order');

    const added = newParticipant(order.id, participants.length, details);
    const larger = {
      ...plan,
      participants: [...participants, added],
      fields: {
        ...fields,
        party: 'orderId',
        participants: { ...fields.participants, [added.id]: at },
      },
    };
    const lines = bookings.map((it) =>
      joined.includes(it.id)
        ? withTravellers(larger, it, [...it.participantIds, added.id], `${at}type`)
        : it,
    );
    return {
      plan: withTotals({ ...larger, bookings: lines }),
      events: [['ORDER_UPDATED', { change: 'participant.added', participantId: added.id }]],
    };
  };
}

export function changingPaxType(
  { participantId, type }: z.output<typeof paxTypeChange>,
  at: string,
): Step {
  return (_, plan) => {
    demandTrip(plan, 'orderId');
    const from = plan.participants.find((it) => it.id === participantId)?.type;
    if (!from) throw notFound(`${at}participantId`, 'participant on this order');
    if (from === type) return { plan, events: [] };
    paxTypeNamed(plan.paxTypes, type, `${at}type`);
    const participants = plan.participants.map((it) =>
      it.id === participantId ? { ...it, type } : it,
    );
    const changed = { ...plan, participants };
    const bookings = plan.bookings.map((it) =>
      it.participantIds.includes(participantId)
        ? withTravellers(changed, it, it.participantIds, `${at}type`)
        : it,
    );
    return {
      plan: withTotals({ ...changed, bookings }),
      events: [['ORDER_UPDATED', { change: 'participant.retyped', participantId, from, type }]],
    };
  };
}
