// Whether the departure can be sold, and has room.

import { WaypostError } from '../../../platform/errors.ts';
import type { DepartureView } from '../../catalog/find-departures.ts';
import type { Claim } from '../../inventory/claims.ts';
import { isSameCounter, limitsOfProduct } from '../../inventory/claims.ts';
import { placeTakers } from '../../pricing/party.ts';
import type { OrderPlan, TripPlan } from '../plan.ts';
import { holdingsOf, productLinesOf, travellersIn } from '../plan.ts';
import { holdsSeat } from '../plan-seats.ts';
import type { RuleCheck } from './rule.ts';

/** Each piece and each traveller's product: selling more is a new problem, and selling less none. */
function salesIn(plan: TripPlan): string[] {
  const takers = new Set(placeTakers(travellersIn(plan)).map(({ index }) => index));
  return plan.bookings.flatMap(({ id, productId, participantIds, quantity }) =>
    quantity
      ? Array.from({ length: quantity }, (_, n) => `${plan.departure.id} ${id} ${n}`)
      : travellersIn(plan, participantIds)
          .filter(({ index }) => takers.has(index))
          .map(({ index }) => `${plan.departure.id} ${productId} ${plan.participants[index]?.id}`),
  );
}

export function closedBy(
  why: (departure: DepartureView, now: Date) => string | undefined,
): RuleCheck {
  return (plan, { now }) => {
    const reason = why(plan.departure, now);
    if (!reason) return [];
    const error = new WaypostError('BOOKING_CLOSED', reason, { field: plan.fields.departure });
    return [{ error, about: [plan.departure.id, ...salesIn(plan)] }];
  };
}

/** `ownerId` is that of the departure, product, seat map or pool that is full. */
export function soldOut(plan: OrderPlan, ownerId: string): WaypostError {
  const line = productLinesOf(plan).find(({ product }) =>
    limitsOfProduct(product).some((it) => it.ownerId === ownerId),
  );
  const what = line ? `"${line.product.name}"` : 'This departure';
  const message = plan.order.isPrivate
    ? `${what} is not free for a private booking of this size. Choose another departure.`
    : `${what} has too few places left. Choose another departure, or fewer travellers.`;
  return new WaypostError('SOLD_OUT', message, { field: line?.field ?? 'selection.pax' });
}

export function seatTaken(field: string, label: string): WaypostError {
  const message = `Seat ${label} is taken. Choose another.`;
  return new WaypostError('SEAT_TAKEN', message, { field: `${field}.seats`, seat: label });
}

/** The claims that ask for more than the order holds. */
export function growingClaimsOf(plan: OrderPlan): Claim[] {
  return holdingsOf(plan).claims.filter((claim) => {
    const held = plan.held.claims.find((it) => isSameCounter(it, claim));
    return claim.places > (held?.places ?? 0) || (claim.isPrivate && !held?.isPrivate);
  });
}

/** Seats that others hold, and travellers for whom no one seat is free all the way. */
function seatProblems(plan: TripPlan, growing: readonly Claim[]): WaypostError[] {
  const { takenSeats } = plan;
  return productLinesOf(plan).flatMap(({ product, seats, places, field }) => {
    const taken = takenSeats?.get(product.id);
    const lost = seats.find((label) => taken?.has(label) && !holdsSeat(plan, product, label));
    if (lost) return seatTaken(field, lost);
    const isNew = growing.some(({ kind, ownerId }) => kind === 'POOL' || ownerId === product.id);
    const isShort = product.seatMap?.selectionMode === 'AUTOMATIC' && seats.length < places;
    return taken && isNew && isShort ? soldOut(plan, product.id) : [];
  });
}

export const room: RuleCheck = (plan, facts) => {
  if (!facts.room) return [];
  const { free } = facts.room;
  const growing = growingClaimsOf(plan);
  const short = growing.filter((claim) => claim.places > free(claim));
  const errors = [...short.map((it) => soldOut(plan, it.ownerId)), ...seatProblems(plan, growing)];
  return errors.map((error) => ({ error }));
};

export const waitingList: RuleCheck = (plan, facts) => {
  if (!facts.room?.awaited.length) return [];
  const { free, awaited } = facts.room;
  const isAwaited = (it: Claim): boolean => it.places <= free(it) && it.places > free(it, awaited);
  if (!growingClaimsOf(plan).some(isAwaited)) return [];
  const message = 'The free places go to those on the waiting list. Choose another departure.';
  return [{ error: new WaypostError('SOLD_OUT', message, { field: plan.fields.party }) }];
};
