// Live places and prices of one option, departure by departure.

import { z } from 'zod';
import type { PaxType, Rate } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { invalid } from '../../platform/errors.ts';
import { blankable, currency, day, line, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { type DepartureView, departuresOf } from '../catalog/find-departures.ts';
import { whyClosed } from '../catalog/schedule.ts';
import { isByPiece } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { limitOfDeparture, limitsOfProduct } from '../inventory/claims.ts';
import { countOrNull, freePlacesOn, roomOnProduct } from '../inventory/free-places.ts';
import type { Listing } from '../partners/catalog.ts';
import { bookingDayOf } from '../pricing/basket.ts';
import { offersOn } from '../pricing/offers.ts';
import { placeTakers } from '../pricing/party.ts';
import { childrenAlone, misfitOf } from '../pricing/party-limits.ts';
import { rateCriteriaOf } from '../pricing/price.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import { fitsSize } from '../pricing/rate-choice.ts';
import { smallestPartyOn } from '../pricing/shop-prices.ts';
import { extrasOf, isPerPerson } from './extras.ts';
import { type Fare, lowestFareOf, partySizesOf, unitFareOf } from './fares.ts';
import { ownPricesOf, requireOption, requireSlot, unitsOf } from './offering.ts';
import { linesAskedAbout, type PartyLine, partyFareOf, partyQuery } from './slot-party.ts';

export interface Slot {
  departure: DepartureView;
  /** It is open for booking, has a price, and takes the party asked about. */
  isOpen: boolean;
  /** Whether the party asked about, or else one traveller, finds room. */
  hasRoom: boolean;
  /** Null: unlimited. */
  vacancies: number | null;
  capacity: number | null;
  /** The most that one booking can take: those who find room, and have a price. */
  largestParty: number | null;
  unitFares: (Fare & { unit: PaxType })[];
  /** Of the extras that are not sold out. One with no unit is for the whole party. */
  extraFares: (Fare & { extraId: string; unit?: PaxType })[];
  /** For the party asked about. */
  fare?: Fare;
}

interface Wish {
  /** The party asked about. */
  lines?: PartyLine[];
  currency: string;
  netPrices?: PriceList;
}

export async function slotOn(
  ctx: Context,
  listing: Listing,
  departure: DepartureView,
  { lines = [], currency, netPrices }: Wish,
): Promise<Slot> {
  const party = lines[0]?.travellers;
  const [offers, free, units] = await Promise.all([
    offersOn(ctx, departure, { currency }),
    freePlacesOn(ctx, { departure }),
    unitsOf(ctx, listing),
  ]);
  const variants = offers.flatMap((it) => it.variants);
  const { trip } = departure;
  const criteria = rateCriteriaOf(departure, bookingDayOf(ctx), currency, trip.durations[0]);
  const ratesOf = ({ variant }: Listing): Rate[] =>
    variants.flatMap((it) => (it.variant.id === variant.id ? [...it.rates, ...it.partyRates] : []));
  const roomOn = ({ product, variant }: Listing): number =>
    roomOnProduct(free, departure, product, variant);
  const rates = ratesOf(listing);
  // With no party given, the smallest that can book sets the prices.
  const size = party ? placeTakers(party).length : smallestPartyOn(trip, rates);
  const fitting = (sold: Listing): Rate[] =>
    ratesOf(sold).filter((it) => fitsSize(it, isByPiece(trip, sold.product) ? 1 : size));
  const unitFaresOf = (sold: Listing): Slot['unitFares'] =>
    units.flatMap((unit) => {
      const own = unitFareOf(sold, fitting(sold), unit, netPrices);
      return own ? { ...own, unit } : [];
    });
  function faresOfExtra(extra: Listing): Fare[] {
    if (isPerPerson(extra)) return unitFaresOf(extra);
    const quantity = isByPiece(trip, extra.product) ? 1 : null;
    const whole = party
      ? partyFareOf([{ ...extra, travellers: party, quantity }], criteria, netPrices)
      : lowestFareOf(extra, fitting(extra), netPrices);
    return whole ? [whole] : [];
  }
  const fare = party && partyFareOf(lines, criteria, netPrices);
  const isAllowed =
    !party || (misfitOf(trip, party) === 0 && childrenAlone(trip, party).length === 0);
  const room = roomOn(listing);
  const limits = [limitOfDeparture(departure), ...limitsOfProduct(listing.product)];
  return {
    departure,
    isOpen:
      !whyClosed(departure, ctx.clock.now()) &&
      isAllowed &&
      (party ? Boolean(fare) : rates.length > 0),
    hasRoom:
      room > 0 &&
      lines.every((it) => roomOn(it) >= (it.quantity ?? placeTakers(it.travellers).length)),
    vacancies: countOrNull(room),
    capacity: countOrNull(Math.min(...limits.map((it) => it.capacity ?? Infinity))),
    largestParty: countOrNull(Math.min(room, partySizesOf(trip, rates).most ?? Infinity)),
    unitFares: unitFaresOf(listing),
    extraFares: extrasOf(listing.trip)
      .filter((extra) => roomOn(extra) > 0)
      .flatMap((extra) => faresOfExtra(extra).map((it) => ({ ...it, extraId: extra.variant.id }))),
    fare,
  };
}

export const dayRange = z.object({
  localDate: blankable(day),
  localDateStart: blankable(day),
  localDateEnd: blankable(day),
});

export type Days = { from: string; to: string };

export function daysIn({
  localDate,
  localDateStart,
  localDateEnd,
}: z.output<typeof dayRange>): Days | undefined {
  if (localDate && (localDateStart || localDateEnd))
    throw invalid('localDate', 'cannot stand beside a range.');
  const from = localDateStart ?? localDate;
  const to = localDateEnd ?? localDate;
  if (!from && !to) return undefined;
  if (!from || !to)
    throw invalid(from ? 'localDateEnd' : 'localDateStart', 'is required of a range.');
  checkDayRange(from, to, { names: ['localDateStart', 'localDateEnd'] });
  return { from, to };
}

export const slotQuery = dayRange.extend({
  productId: line(),
  optionId: line(),
  availabilityIds: list(line(), 100).optional(),
  ...partyQuery.shape,
  currency: blankable(currency),
});

export async function findSlots(
  ctx: Context,
  input: unknown,
): Promise<{ days?: Days; slots: Slot[] }> {
  const { availabilityIds: ids, ...query } = parse(slotQuery, input);
  const listing = await requireOption(ctx, query);
  const days = daysIn(query);
  // Beside days, an empty list is one that was left out.
  if (days ? ids?.length : !ids)
    throw invalid('localDateStart', 'or else availabilityIds is required, but not both.');
  const wish = {
    lines: await linesAskedAbout(ctx, listing, query),
    currency: query.currency ?? ctx.workspace.currency,
    netPrices: await ownPricesOf(ctx),
  };
  const departures = await (days
    ? departuresOf(ctx, listing.trip, days)
    : Promise.all(unique(ids ?? []).map((it) => requireSlot(ctx, listing, it))));
  return { days, slots: await Promise.all(departures.map((it) => slotOn(ctx, listing, it, wish))) };
}
