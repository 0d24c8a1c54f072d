// An order keeps its names in the workspace's language, for staff. Its guest reads the catalogue's
// translations of them, as far as there are any.

import type { Booking, Order } from '../../platform/database/client.ts';
import { readingAs, staffOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { paxTypeNames } from '../catalog/pax-type-names.ts';
import { type Pickup, pickupAt, pickupOf, type Stop } from '../catalog/pickups/stops.ts';
import { productById } from '../catalog/plans.ts';
import { DEFAULT_VARIANT } from '../catalog/products.ts';
import { translationOf } from '../catalog/texts.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { tripById } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { chargesOf, storedCharges } from './order-snapshot.ts';

type Named = Pick<
  Order,
  'language' | 'tripId' | 'tripName' | 'meetingPoint' | 'pickup' | 'startsAt'
> & { bookings: Booking[] };

/** A translation is of the present text, so it says nothing of a place that has been replaced. */
function translatedPickup(ctx: Context, own: Pickup, stop?: Stop): Pickup {
  const text = <F extends 'name' | 'description'>(field: F): Pickup[F] =>
    ((stop?.[field] === own[field] && translationOf(ctx, stop, field)) || own[field]) as Pickup[F];
  return { ...own, name: text('name'), description: text('description') };
}

/** The lines that we name ourselves. */
function ownLineName(ctx: Context, { productId, productName }: Booking): string | undefined {
  const stored = wordsOf(staffOf(ctx.workspace), 'lines');
  const kind = (['pickup', 'giftCertificate'] as const).find((it) => stored[it] === productName);
  return kind && !productId ? wordsOf(ctx, 'lines')[kind] : undefined;
}

async function translatedLine(
  ctx: Context,
  line: Booking,
  trip: TripView | null,
): Promise<Booking> {
  const { productId, variantId } = line;
  const ofTrip = trip?.products.find(({ id }) => id === productId);
  const product = productId && !trip ? await productById(ctx, productId) : ofTrip;
  const variant = productId
    ? ofTrip?.variants.find(({ id, name }) => id === variantId && name !== DEFAULT_VARIANT)
    : trip?.stops.find(({ name }) => name === line.variantName);
  const productName =
    translationOf(ctx, product, 'name') ?? ownLineName(ctx, line) ?? line.productName;
  const typeName = await paxTypeNames(ctx);
  const charges = chargesOf(line).map((it) => {
    if (it.kind === 'PERSON' && it.paxType) return { ...it, label: typeName(it.paxType) };
    if (it.kind !== 'UNIT') return it;
    return { ...it, label: it.label?.replace(line.productName, () => productName) ?? null };
  });
  return {
    ...line,
    productName,
    variantName: translationOf(ctx, variant, 'name') ?? line.variantName,
    charges: storedCharges(charges),
  };
}

/** Only to show: it is never stored. */
export async function translatedOrder<O extends Named>(
  caller: Context,
  order: O,
  language = order.language,
): Promise<O> {
  if (!language) return order;
  const ctx = readingAs(caller, { language });
  const trip = order.tripId ? await tripById(ctx, order.tripId) : null;
  const pickup = pickupOf(order);
  const stop = trip?.stops.find(({ id }) => id === pickup?.id);
  const meetsAsTrip = trip?.meetingPoint === order.meetingPoint;
  return {
    ...order,
    tripName: translationOf(ctx, trip, 'name') ?? order.tripName,
    meetingPoint: (meetsAsTrip && translationOf(ctx, trip, 'meetingPoint')) || order.meetingPoint,
    pickup: pickup ? translatedPickup(ctx, pickupAt(pickup), stop) : order.pickup,
    bookings: await Promise.all(order.bookings.map((it) => translatedLine(ctx, it, trip))),
  };
}
