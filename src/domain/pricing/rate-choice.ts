// Which of a variant's rates applies.
import { daysBetween } from '../../platform/calendar.ts';
import type { PaxType, Rate, RateBasis } from '../../platform/database/client.ts';

export interface RateCriteria {
  departureId: string;
  /** The local day of departure. */
  day: string;
  duration?: number;
  currency: string;
}

export function appliesOn(
  rate: Rate,
  { departureId, day, duration, currency }: RateCriteria,
): boolean {
  return (
    rate.currency === currency &&
    (rate.departureId ?? departureId) === departureId &&
    (rate.duration ?? duration) === duration &&
    (rate.validFrom ?? day) <= day &&
    (rate.validTo ?? day) >= day
  );
}

/** Compared in turn: a departure, a duration, a season, a party size, a pax type. Lower wins. */
function breadthOf(rate: Rate): number[] {
  return [
    rate.departureId ? 0 : 1,
    rate.duration ? 0 : 1,
    daysBetween(rate.validFrom ?? '1000-01-01', rate.validTo ?? '3000-01-01'),
    (rate.maxPax ?? Number.MAX_SAFE_INTEGER) - (rate.minPax ?? 0),
    rate.paxType ? 0 : 1,
  ];
}

/** Negative where `a` is the narrower. */
export function compareBreadth(a: Rate, b: Rate): number {
  const other = breadthOf(b);
  return breadthOf(a).reduce((first, breadth, i) => first || breadth - (other[i] ?? 0), 0);
}

/** The narrowest rate for a party of `size`; among equals, the one listed first. */
export function narrowestRate(
  rates: readonly Rate[],
  basis: RateBasis,
  size: number,
  paxType?: PaxType,
): Rate | undefined {
  const covers = (rate: Rate): boolean =>
    rate.basis === basis &&
    (rate.minPax ?? size) <= size &&
    (rate.maxPax ?? size) >= size &&
    (rate.paxType ? rate.paxType === paxType?.code : (paxType?.takesPlace ?? true));
  return rates.filter(covers).sort(compareBreadth)[0];
}

/** A rate as an order keeps it, in JSON. */
export type KeptRate = Omit<Rate, 'id' | 'variantId' | 'price' | 'netPrice' | 'minPrice'> & {
  price: string;
};

export function keptRate({
  id,
  variantId,
  price,
  netPrice,
  minPrice,
  ...conditions
}: Rate): KeptRate {
  return { ...conditions, price: String(price) };
}

export function ratesFrom(kept: readonly KeptRate[]): Rate[] {
  return kept.map((rate) => ({
    ...rate,
    id: '',
    variantId: '',
    netPrice: null,
    minPrice: null,
    price: BigInt(rate.price),
  }));
}
