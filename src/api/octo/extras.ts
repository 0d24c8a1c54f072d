// The capability octo/extras.

import type { TripView } from '../../domain/catalog/trip-view.ts';
import { isByPiece } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';
import { fareOfLine } from '../../domain/octo/booked-fares.ts';
import { allExtrasOf, isPerPerson, mainLineOf } from '../../domain/octo/extras.ts';
import type { Fare, Gross } from '../../domain/octo/fares.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import type { Listing } from '../../domain/partners/catalog.ts';
import type { Booking } from '../../platform/database/client.ts';
import { allocate } from '../../platform/money.ts';
import type { Asked } from './capabilities.ts';
import { titleOf } from './content.ts';
import { pricingOf } from './pricing.ts';

/** The standard has no word for "any age". */
export const OLDEST = 120;

export function internalNameOf({ product, variant }: Listing): string {
  return product.variants.length > 1 ? `${product.name}: ${variant.name}` : product.name;
}

export function extraOf(ctx: Context, extra: Listing, { content }: Asked): object {
  return {
    id: extra.variant.id,
    internalName: internalNameOf(extra),
    reference: null,
    restrictions: {
      default: false,
      required: false,
      minAge: 0,
      maxAge: OLDEST,
      idRequired: false,
      minQuantity: null,
      maxQuantity: isByPiece(extra.trip, extra.product) ? extra.product.maxQuantity : 1,
      minCustomRetail: 0,
      maxCustomRetail: null,
      paxCount: 0,
      accompaniedBy: [],
      accompaniedByRatio: null,
      accompaniedByRatioDenominator: 1,
      notAccompaniedBy: [],
    },
    tags: [],
    customRetail: false,
    customRetailOptions: [],
    ...(content && { title: titleOf(ctx, extra) }),
  };
}

/** A line's price, shared among its pieces. */
function piecesOf({ retail, net, ...common }: Fare, quantity: number): Fare[] {
  const evenly = Array<bigint>(quantity).fill(1n);
  function shares({ total, tax }: Gross): Gross[] {
    const taxes = allocate(tax, evenly);
    return allocate(total, evenly).map((it, at) => ({ total: it, tax: taxes[at] ?? 0n }));
  }
  const nets = net && shares(net);
  return shares(retail).map((it, at) => ({ ...common, retail: it, net: nets?.[at] }));
}

export interface BookedExtra {
  line: Booking;
  /** Its item on this guest or, with none, on the booking. */
  itemsFor(guestId?: string): object[];
}

export function bookedExtrasOf(
  ctx: Context,
  order: OrderSnapshot,
  trip: TripView,
  asked: Asked,
): BookedExtra[] {
  const [extras, main] = [allExtrasOf(trip), mainLineOf(order)];
  return order.bookings.flatMap((line) => {
    const extra = extras.find(({ variant }) => variant.id === line.variantId);
    if (!extra || line === main) return [];
    const { whole, byGuest } = fareOfLine(order, line);
    const item = (id: string, fare: Fare): object => ({
      id,
      extraId: line.variantId,
      extra: extraOf(ctx, extra, asked),
      ...(asked.pricing && { pricing: pricingOf(fare) }),
    });
    const itemsFor = (guestId?: string): object[] => {
      if (!isPerPerson(extra)) {
        const pieces = guestId ? [] : piecesOf(whole, line.quantity ?? 1);
        return pieces.map((it, at) => item(at > 0 ? `${line.id}_${at + 1}` : line.id, it));
      }
      const fare = byGuest.get(guestId ?? '');
      return fare ? [item(`${line.id}_${guestId}`, fare)] : [];
    };
    return { line, itemsFor };
  });
}
