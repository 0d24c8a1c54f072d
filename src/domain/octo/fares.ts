// Prices as a reseller sees them: retail and, for a partner, net. Added tax is in both.

import type { PaxType, Rate } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { membersOfRate, namesParty } from '../catalog/named-party.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { countOrNull } from '../inventory/free-places.ts';
import type { Listing } from '../partners/catalog.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import { type Amounts, taxed } from '../pricing/totals.ts';

export type Gross = Pick<Amounts, 'total' | 'tax'>;

export interface Fare {
  currency: string;
  taxName?: string | null;
  retail: Gross;
  net?: Gross;
}

/** Of lines that are added up. */
export function taxNameOf(names: readonly (string | null | undefined)[]): string {
  return unique(names.filter(Boolean)).join(', ');
}

export function cheapest<F extends Fare>(fares: readonly F[]): F | undefined {
  return fares.toSorted((a, b) => Number(a.retail.total - b.retail.total))[0];
}

/** A named party's rate is only a reduction for some, unless there is no other. */
export function listedRates(rates: readonly Rate[]): readonly Rate[] {
  const usual = rates.filter((it) => !namesParty(it));
  return usual.some(({ basis }) => basis !== 'PER_BOOKING') ? usual : rates;
}

export function fareOf({ product: { taxRate } }: Listing, rate: Rate, netPrices?: PriceList): Fare {
  return {
    currency: rate.currency,
    taxName: taxRate?.name,
    retail: taxed(rate.price, taxRate),
    net: netPrices && taxed(netPrices(rate), taxRate),
  };
}

/** The least that one of a type pays by these rates, which are of one currency. */
export function unitFareOf(
  listing: Listing,
  rates: readonly Rate[],
  { code, takesPlace }: PaxType,
  netPrices?: PriceList,
): Fare | undefined {
  const personal = rates.filter(({ basis }) => basis === 'PER_PERSON');
  const own = personal.filter(({ paxType }) => paxType === code);
  const general = takesPlace
    ? personal.filter(({ paxType }) => paxType === null)
    : personal.map((rate) => ({ ...rate, price: 0n, netPrice: null }));
  return cheapest((own.length > 0 ? own : general).map((it) => fareOf(listing, it, netPrices)));
}

/** The least that a party pays by these rates. A booking fee is no fare, unless it is all there is. */
export function lowestFareOf(
  listing: Listing,
  rates: readonly Rate[],
  netPrices?: PriceList,
): Fare | undefined {
  const fares = listedRates(rates).filter(({ basis }) => basis !== 'PER_BOOKING');
  return cheapest((fares.length > 0 ? fares : rates).map((it) => fareOf(listing, it, netPrices)));
}

function sizesOf(rate: Rate): [least: number, most: number] {
  const total = (bound: 'min' | 'max'): number =>
    membersOfRate(rate).reduce((count, it) => count + it[bound], 0);
  const most = namesParty(rate) ? total('max') : Infinity;
  return [Math.max(rate.minPax ?? 1, total('min')), Math.min(rate.maxPax ?? most, most)];
}

/** The sizes of party that the trip takes, and these rates have a price for. Null: no limit. */
export function partySizesOf(
  { minPartySize, maxPartySize }: TripView,
  rates: readonly Rate[],
): { least: number; most: number | null } {
  const priced = rates.filter(({ basis }) => basis !== 'PER_BOOKING').map(sizesOf);
  const sizes = priced.length > 0 ? priced : [[1, Infinity] as const];
  return {
    least: Math.max(minPartySize ?? 1, Math.min(...sizes.map(([least]) => least))),
    most: countOrNull(
      Math.min(maxPartySize ?? Infinity, Math.max(...sizes.map(([, most]) => most))),
    ),
  };
}
