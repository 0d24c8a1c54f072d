// Live places and prices, slot by slot. A slot is a departure.

import { z } from 'zod';
import { localTimeOf } from '../../platform/calendar.ts';
import type { Partner, PaxType, Rate } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { currency, day, id, integer, parse } from '../../platform/input.ts';
import { type DepartureView, departuresOf } from '../catalog/find-departures.ts';
import { spanOf, whyClosed } from '../catalog/schedule.ts';
import { active, paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { remainingOn } from '../inventory/free-places.ts';
import { offersOn } from '../pricing/offers.ts';
import { netPricesOf } from '../pricing/price-lists.ts';
import { taxed } from '../pricing/totals.ts';
import { type Listing, requireListing, type Slice, slice, sliceOf } from './catalog.ts';
import { actingPartner } from './partners.ts';

export const inventoryQuery = z
  .object({
    variantId: id.describe('The variant.'),
    from: day.describe('The first local day.'),
    to: day.optional().describe('The last, at most 366 days later. Default: the first.'),
    duration: integer(1, 366)
      .optional()
      .describe('In days, where a product has durations. Default: the shortest.'),
    currencyCode: currency.optional().describe("Default: the operator's currency."),
    ...slice,
  })
  .meta({ title: 'PartnerInventoryInput' });

/** Added tax is in each amount. */
export interface SlotPrice
  extends Pick<Rate, 'basis' | 'minPax' | 'maxPax' | 'party' | 'currency'> {
  paxType?: PaxType;
  price: bigint;
  netPrice: bigint;
  minimumSellingPrice: bigint | null;
}

export interface Slot {
  id: string;
  startDateTime: string;
  endDateTime: string;
  availability: 'LIMITED' | 'UNLIMITED' | 'CLOSED';
  remaining: number | null;
  prices: SlotPrice[];
  partyPrices: SlotPrice[];
}

/** A rate for everyone is listed under each pax type that has none of its own for that party. */
function pricesOf(
  partner: Partner,
  { product }: Listing,
  rates: Rate[],
  paxTypes: PaxType[],
): SlotPrice[] {
  const gross = (amount: bigint): bigint => taxed(amount, product.taxRate).total;
  const priced = rates.flatMap((rate): SlotPrice[] => {
    const { basis, minPax, maxPax, party, minPrice } = rate;
    const amounts = {
      basis,
      minPax,
      maxPax,
      party,
      currency: rate.currency,
      price: gross(rate.price),
      netPrice: gross(netPricesOf(partner)(rate)),
      minimumSellingPrice: minPrice === null ? null : gross(minPrice),
    };
    if (basis !== 'PER_PERSON') return [amounts];
    const hasOwn = (code: string): boolean =>
      rates.some((it) => it.paxType === code && it.minPax === minPax && it.maxPax === maxPax);
    return paxTypes
      .filter(({ code, takesPlace }) =>
        rate.paxType ? rate.paxType === code : takesPlace && !hasOwn(code),
      )
      .map((paxType) => ({ ...amounts, paxType }));
  });
  const [first] = priced;
  if (!first) return [];
  const free = {
    basis: 'PER_PERSON',
    minPax: null,
    maxPax: null,
    currency: first.currency,
    price: 0n,
    netPrice: 0n,
    minimumSellingPrice: null,
  } as const;
  const laps = paxTypes.filter(
    (type) => !type.takesPlace && !priced.some(({ paxType }) => paxType === type),
  );
  return [...priced, ...laps.map((paxType) => ({ ...free, party: [], paxType }))];
}

export async function slotOf(
  ctx: Context,
  partner: Partner,
  listing: Listing,
  departure: DepartureView,
  wanted: { duration?: number; currency?: string | null },
): Promise<Slot> {
  const offer = (await offersOn(ctx, departure, wanted)).find(
    ({ product }) => product.id === listing.product.id,
  );
  const { rates = [], partyRates = [] } =
    offer?.variants.find(({ variant }) => variant.id === listing.variant.id) ?? {};
  const prices = pricesOf(partner, listing, rates, active(await paxTypesOf(ctx)));
  const partyPrices = pricesOf(partner, listing, partyRates, []);
  const isOpen =
    offer && prices.length + partyPrices.length > 0 && !whyClosed(departure, ctx.clock.now());
  const remaining = isOpen ? await remainingOn(ctx, offer, offer.product, listing.variant) : 0;
  return {
    id: departure.id,
    startDateTime: departure.localStartsAt,
    endDateTime: localTimeOf(spanOf(departure, offer?.duration).endsAt, departure.trip.timeZone),
    availability: remaining === null ? 'UNLIMITED' : remaining > 0 ? 'LIMITED' : 'CLOSED',
    remaining,
    prices,
    partyPrices,
  };
}

export async function partnerInventory(
  ctx: Context,
  input: z.input<typeof inventoryQuery>,
): Promise<Slice<Slot>> {
  const {
    variantId,
    from,
    to = from,
    offset,
    limit,
    duration,
    currencyCode,
  } = parse(inventoryQuery, input);
  checkDayRange(from, to);
  const partner = await actingPartner(ctx);
  const listing = await requireListing(ctx, partner, variantId);
  const all = await departuresOf(ctx, listing.trip, { from, to });
  const slots = all
    .slice(offset, offset + limit)
    .map((it) => slotOf(ctx, partner, listing, it, { duration, currency: currencyCode }));
  return sliceOf(await Promise.all(slots), all.length, offset);
}
