// Takes the places of an order that is stored already: one that is checked out, changed or revived.
import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { toJson } from '../../platform/json.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { claimsOf } from '../inventory/claims.ts';
import { seatScopeOf } from '../inventory/seats.ts';
import { seatTaken, soldOut } from '../pricing/check-availability.ts';
import { promoUsedUp } from '../pricing/discount.ts';
import type { Line } from '../pricing/price.ts';
import { snapshotOf } from './order-snapshot.ts';

/** For `catch`: the typed error for what the database refused to hold. */
export function orRefused(
  lines: readonly Pick<Line, 'product' | 'field' | 'seats'>[],
): (error: unknown) => never {
  return (error) => {
    const { reason, subject = '' } = refusalIn(error) ?? {};
    const seated = lines.find(({ seats }) => seats.includes(subject));
    if (reason === 'SOLD_OUT') throw soldOut({ lines }, subject);
    if (reason === 'SEAT_TAKEN' && seated) throw seatTaken(seated, subject);
    throw reason === 'PROMO_CODE_USED_UP' ? promoUsedUp() : error;
  };
}

/** Holds what the order's stored bookings call for. It must hold nothing yet. */
export async function holdOrder(tx: Context, order: Order): Promise<void> {
  const { departureId, startsAt, endsAt } = order;
  if (!departureId || !startsAt || !endsAt) return;
  const departure = await requireDeparture(tx, departureId);
  const { bookings, participants } = await snapshotOf(tx, order);
  const placeless = (await paxTypesOf(tx))
    .filter(({ takesPlace }) => !takesPlace)
    .map(({ code }) => code);
  const lines = bookings.flatMap(({ productId, places, seats, position }) => {
    const product = departure.trip.products.find(({ id }) => id === productId);
    return product ? [{ product, places, seats, field: `bookings[${position}]` }] : [];
  });

  const span = { startsAt, endsAt };
  const places = participants.filter(({ type }) => !placeless.includes(type)).length;
  const seats = lines.flatMap((line) => {
    const scope = seatScopeOf(departure, undefined, line.product);
    return scope ? line.seats.map((label) => ({ ...scope, ...span, label })) : [];
  });
  const document = toJson({ claims: claimsOf(departure, span, { places, lines }), seats });
  await tx.db.$executeRaw`
    SELECT hold_order(o, ${document}::jsonb) FROM "Order" o WHERE id = ${order.id}::uuid`.catch(
    orRefused(lines),
  );
}
