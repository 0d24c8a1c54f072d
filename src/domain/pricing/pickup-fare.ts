// What a pick-up costs a party, before discount and tax.

import type { Stop } from '../catalog/pickups/stops.ts';
import type { Charge } from './charges.ts';
import { faresOf } from './charges.ts';
import type { Choice } from './party.ts';
import { placeTakers } from './party.ts';
import type { PriceList } from './price-lists.ts';
import { repriced } from './price-lists.ts';
import type { KeptRate, RateCriteria } from './rate-choice.ts';
import { keptRate, ratesOn } from './rate-choice.ts';
import type { LineTax } from './totals.ts';

export interface PickupFare {
  stop: Stop;
  places: number;
  charges: Charge[];
  rates: KeptRate[];
  taxRate: LineTax | null;
}

/** Undefined where the stop is free. */
export function pickupFareOf(
  stop: Stop,
  { travellers, field }: Pick<Choice, 'travellers' | 'field'>,
  criteria: RateCriteria,
  priceList?: PriceList,
): PickupFare | undefined {
  if (stop.rates.length === 0) return undefined;
  const variant = repriced(stop, priceList);
  return {
    stop,
    places: placeTakers(travellers).length,
    charges: faresOf({ product: stop, variant, travellers, field }, criteria),
    rates: ratesOn(variant, criteria).map(keptRate),
    taxRate: stop.taxRate,
  };
}
