// Other units or extras on a confirmed booking, as one change of its order.

import type { Order } from '../../platform/database/client.ts';
import { byId, unique } from '../../platform/lists.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { requireTrip } from '../catalog/trip-view.ts';
import { keepingFeeByPolicy, type NewParty, replacingParty } from '../changes/buyer-steps.ts';
import { changeLockedOrder } from '../changes/change-order.ts';
import { addingBooking } from '../changes/line-steps.ts';
import type { Context } from '../context/context.ts';
import { snapshotOf } from '../orders/order-snapshot.ts';
import { allExtrasOf, mainLineOf } from './extras.ts';
import { DETAILS_OF_GUESTS, detailsOf, type Guest } from './guests.ts';
import { ownPricesOf, requireOption, unitNamed, unitsOf } from './offering.ts';
import { extraLinesFor, extraUsesOf, keyOfUse, type Party, partyOf } from './party.ts';

/** The uses that `party` has, and `other` has not. */
function usesBeyond(party: Party, other: Party): ReturnType<typeof extraUsesOf> {
  const known = new Set(extraUsesOf(other).map(keyOfUse));
  return extraUsesOf(party).filter((it) => !known.has(keyOfUse(it)));
}

async function demandOnSale(
  tx: Context,
  option: { productId: string; optionId: string },
  guests: Guest[],
): Promise<void> {
  const units = await unitsOf(tx, await requireOption(tx, option));
  for (const { unitId } of guests) unitNamed(units, unitId);
}

/** The extras that both parties have, in another quantity. One that grows must be on sale. */
function recounted(trip: TripView, present: Party, party: Party): Map<string, number> {
  const had = new Map(extraUsesOf(present).map((it) => [it.extraId, it.quantity]));
  const changed = extraUsesOf(party).filter(
    (it) => it.quantity !== (had.get(it.extraId) ?? it.quantity),
  );
  extraLinesFor(
    trip,
    changed.filter((it) => it.quantity > (had.get(it.extraId) ?? 0)),
  );
  return new Map(changed.map((it) => [it.extraId, it.quantity]));
}

/** On a locked row. */
export async function changeParty(tx: Context, order: Order, party: Party): Promise<Order> {
  const snapshot = await snapshotOf(tx, order);
  const trip = await requireTrip(tx, order.tripId ?? '');
  const present = partyOf(snapshot, allExtrasOf(trip));
  const main = mainLineOf(snapshot);
  const [known, staying] = [byId(present.guests), byId(party.guests)];
  const newlySold = party.guests.filter(({ id, unitId }) => known.get(id)?.unitId !== unitId);
  if (newlySold.length > 0)
    await demandOnSale(tx, { productId: trip.id, optionId: main?.variantId ?? '' }, newlySold);

  const dropped = usesBeyond(present, party);
  const lines = new Map(
    snapshot.bookings.map(({ id, variantId, participantIds }) => {
      const leaving = dropped.filter((it) => it.extraId === variantId).map((it) => it.guestId);
      return [id, participantIds.filter((it) => staying.has(it) && !leaving.includes(it))];
    }),
  );
  const join = (lineId: string, guestIds: string[]): unknown =>
    lines.set(lineId, unique([...(lines.get(lineId) ?? []), ...guestIds]));
  const newcomers = party.guests.filter(({ id }) => !known.has(id)).map(({ id }) => id);
  if (main) join(main.id, newcomers);

  const additions = [];
  for (const extra of extraLinesFor(trip, usesBeyond(party, present))) {
    const { product, variant, guestIds, quantity } = extra;
    const line = snapshot.bookings.find(({ variantId }) => variantId === variant.id);
    const choice = { productId: product.id, variantId: variant.id, quantity, seats: [] };
    if (line) join(line.id, guestIds);
    else additions.push(addingBooking({ ...choice, participantIds: guestIds }, 'extraItems.'));
  }

  // Where staff have put one extra on several lines, the first takes all of the new quantity.
  const quantities = new Map<string, number>();
  for (const [extraId, quantity] of recounted(trip, present, party)) {
    const [first, ...others] = snapshot.bookings.filter((it) => it.variantId === extraId);
    if (first) quantities.set(first.id, quantity);
    for (const { id } of others) lines.delete(id);
  }

  const newParty: NewParty = {
    members: party.guests.map((it) => ({ id: it.id, type: it.unitId, ...detailsOf(it.contact) })),
    lines,
    quantities,
    field: 'unitItems',
    fieldOf: (at) => `unitItems[${at}].contact.`,
  };
  return changeLockedOrder(tx, order, {
    steps: [replacingParty(newParty), keepingFeeByPolicy(snapshot), ...additions],
    channel: { priceList: await ownPricesOf(tx), details: DETAILS_OF_GUESTS },
  });
}
