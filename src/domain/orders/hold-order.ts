// Takes the places of an order that is stored already: one that is checked out, changed or revived.
import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { toJson } from '../../platform/json.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { claimsOf } from '../inventory/claims.ts';
import { seatClaimsOf } from '../inventory/seats.ts';
import { type PlacedLine, seatTaken, soldOut } from '../pricing/check-availability.ts';
import { promoUsedUp } from '../pricing/discount.ts';
import { type OrderSnapshot, snapshotOf } from './order-snapshot.ts';

/** For `catch`: the typed error for what the database refused to hold. */
export function orRefused(lines: readonly PlacedLine[]): (error: unknown) => never {
  return (error) => {
    const { reason, subject = '' } = refusalIn(error) ?? {};
    const seated = lines.find(({ seats }) => seats.includes(subject));
    if (reason === 'SOLD_OUT') throw soldOut({ lines }, subject);
    if (reason === 'SEAT_TAKEN' && seated) throw seatTaken(seated, subject);
    throw reason === 'PROMO_CODE_USED_UP' ? promoUsedUp() : error;
  };
}

/** The places that a stored order needs on a departure of its trip: in all, and by booking. */
export async function partyOf(
  ctx: Context,
  { bookings, participants }: OrderSnapshot,
  { trip }: DepartureView,
): Promise<{ places: number; lines: PlacedLine[] }> {
  const placeless = (await paxTypesOf(ctx))
    .filter(({ takesPlace }) => !takesPlace)
    .map(({ code }) => code);
  const places = participants.filter(({ type }) => !placeless.includes(type)).length;
  const lines = bookings.flatMap(({ productId, places, seats, position }) => {
    const product = trip.products.find(({ id }) => id === productId);
    return product ? [{ product, places, seats, field: `bookings[${position}]` }] : [];
  });
  return { places, lines };
}

/** Holds what the order's stored bookings call for. It must hold nothing yet. */
export async function holdOrder(tx: Context, order: Order): Promise<void> {
  const { departureId, startsAt, endsAt } = order;
  if (!departureId || !startsAt || !endsAt) return;
  const departure = await requireDeparture(tx, departureId);
  const party = await partyOf(tx, await snapshotOf(tx, order), departure);
  const span = { startsAt, endsAt };
  const document = toJson({
    claims: claimsOf(departure, span, party),
    seats: seatClaimsOf(departure, span, party.lines),
  });
  const holding = tx.db.$executeRaw`
    SELECT hold_order(o, ${document}::jsonb) FROM "Order" o WHERE id = ${order.id}::uuid`;
  await holding.catch(orRefused(party.lines));
}
