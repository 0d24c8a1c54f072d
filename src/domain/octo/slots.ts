// Live places and prices of one option, departure by departure.

import { z } from 'zod';
import type { PaxType } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { hasCode, invalid } from '../../platform/errors.ts';
import { currency, day, integer, line, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { type DepartureView, departuresOf } from '../catalog/find-departures.ts';
import { whyClosed } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import { limitOfDeparture, limitsOfProduct } from '../inventory/claims.ts';
import { countOrNull, remainingOn } from '../inventory/free-places.ts';
import type { Listing } from '../partners/catalog.ts';
import { offersOn } from '../pricing/offers.ts';
import { placeTakers, type Traveller, travellersOf } from '../pricing/party.ts';
import { chargedLine, rateCriteriaOf } from '../pricing/price.ts';
import { type PriceList, repriced } from '../pricing/price-lists.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import { totalsOf } from '../pricing/totals.ts';
import { type Fare, type Gross, unitFareOf } from './fares.ts';
import { ownPricesOf, requireOption, requireSlot, unitNamed, unitsOf } from './offering.ts';

export interface Slot {
  departure: DepartureView;
  /** It is open for booking, and has a price. */
  isOpen: boolean;
  /** Whether the party asked about, or else one traveller, finds room. */
  hasRoom: boolean;
  /** Null: unlimited. */
  vacancies: number | null;
  capacity: number | null;
  unitFares: (Fare & { unit: PaxType })[];
  /** For the party asked about. */
  fare?: Fare;
}

function partyFareOf(
  ctx: Context,
  { trip, product, variant }: Listing,
  departure: DepartureView,
  {
    party: travellers,
    currency = ctx.workspace.currency,
    netPrices,
  }: Wish & { party: Traveller[] },
): Fare | undefined {
  const criteria = rateCriteriaOf(departure, currency, trip.durations[0]);
  const by = (prices?: PriceList): Gross =>
    totalsOf([
      chargedLine(
        { product, variant: repriced(variant, prices), travellers, seats: [], field: 'units' },
        criteria,
      ),
    ]);
  try {
    return {
      currency,
      taxName: product.taxRate?.name,
      retail: by(),
      net: netPrices && by(netPrices),
    };
  } catch (error) {
    if (hasCode(error, 'INVALID_INPUT')) return undefined;
    throw error;
  }
}

interface Wish {
  party?: Traveller[];
  currency?: string;
  netPrices?: PriceList;
}

export async function slotOn(
  ctx: Context,
  listing: Listing,
  departure: DepartureView,
  wish: Wish,
): Promise<Slot> {
  const { party, netPrices } = wish;
  const offers = await offersOn(ctx, departure, { currency: wish.currency });
  const rates =
    offers.flatMap((it) => it.variants).find(({ variant }) => variant.id === listing.variant.id)
      ?.rates ?? [];
  // With no party given, the smallest that can book sets the prices.
  const size = party ? placeTakers(party).length : Math.min(...rates.map((it) => it.minPax ?? 1));
  const fitting = rates.filter((it) => size >= (it.minPax ?? 1) && size <= (it.maxPax ?? size));
  const fare = party && partyFareOf(ctx, listing, departure, { ...wish, party });
  const vacancies = await remainingOn(ctx, { departure }, listing.product);
  const limits = [limitOfDeparture(departure), ...limitsOfProduct(listing.product)];
  return {
    departure,
    isOpen: !whyClosed(departure, ctx.clock.now()) && (party ? Boolean(fare) : rates.length > 0),
    hasRoom: (vacancies ?? Infinity) >= (party ? size : 1),
    vacancies,
    capacity: countOrNull(Math.min(...limits.map((it) => it.capacity ?? Infinity))),
    unitFares: (await unitsOf(ctx, listing)).flatMap((unit) => {
      const own = unitFareOf(listing, fitting, unit, netPrices);
      return own ? { ...own, unit } : [];
    }),
    fare,
  };
}

export const dayRange = z.object({
  localDate: day.optional(),
  localDateStart: day.optional(),
  localDateEnd: day.optional(),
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
  units: list(z.object({ id: line(), quantity: integer(0, MAX_PARTICIPANTS) }), 50).default([]),
  currency: currency.optional(),
});

export async function findSlots(
  ctx: Context,
  input: unknown,
): Promise<{ days?: Days; slots: Slot[] }> {
  const { availabilityIds: ids, units, ...query } = parse(slotQuery, input);
  const listing = await requireOption(ctx, query);
  const days = daysIn(query);
  if (Boolean(days) === Boolean(ids))
    throw invalid('localDateStart', 'or else availabilityIds is required, but not both.');
  const types = await unitsOf(ctx, listing);
  const pax = units.map(({ id, quantity }) => ({
    type: unitNamed(types, id).code,
    count: quantity,
  }));
  const wish = {
    party: pax.some(({ count }) => count > 0) ? travellersOf(pax, types, 'units') : undefined,
    currency: query.currency,
    netPrices: await ownPricesOf(ctx),
  };
  const departures = await (ids
    ? Promise.all(unique(ids).map((it) => requireSlot(ctx, listing, it)))
    : departuresOf(ctx, listing.trip, days));
  return { days, slots: await Promise.all(departures.map((it) => slotOn(ctx, listing, it, wish))) };
}
