// What a code's free places are worth: a traveller's fare on their main product, and nothing else.

import { allocate, sum } from '../../platform/money.ts';
import type { ProductView, TripView } from '../catalog/trip-view.ts';
import { isMainProduct } from '../catalog/trip-view.ts';
import type { Charge } from './charges.ts';
import { amountOf } from './charges.ts';
import type { Traveller } from './party.ts';
import { placeTakers } from './party.ts';
import type { Discount } from './totals.ts';

interface FareLine {
  product: ProductView;
  travellers: readonly Traveller[];
  charges: readonly Charge[];
  isPrivate: boolean;
}

/** Of a traveller's products, the main one that the catalogue lists first leads. */
export function rankOfProduct(trip: TripView, product: ProductView): number {
  return trip.products.indexOf(product) + (isMainProduct(trip, product) ? 0 : trip.products.length);
}

/** By traveller. A price for the whole party is shared evenly, but a charter's is nobody's fare. */
function faresOn({ travellers, charges, isPrivate }: FareLine): [index: number, fare: bigint][] {
  const takers = placeTakers([...travellers]);
  const own = takers.map(({ type }) => {
    const fares = charges.filter(({ kind }) => kind === 'PERSON');
    return fares.find((it) => it.paxType === type.code) ?? fares.find((it) => !it.paxType);
  });
  const common = charges.filter(({ kind }) => !['PERSON', 'SEAT', 'AGREED'].includes(kind));
  const shares = allocate(
    sum(common.map(amountOf)),
    own.map((it) => (it ? 0n : 1n)),
  );
  return takers.map(({ index }, at) => [
    index,
    isPrivate ? 0n : (own[at]?.unitPrice ?? shares[at] ?? 0n),
  ]);
}

/** The dearest fares go first, each off its own line, so that extras keep their price and tax. */
export function discountOfFreePlaces(
  trip: TripView,
  lines: readonly FareLine[],
  freePlaces: number,
): Discount {
  const leading = new Map<number, { line: FareLine; fare: bigint }>();
  const rankOf = ({ product }: FareLine): number => rankOfProduct(trip, product);
  for (const line of lines.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    for (const [index, fare] of faresOn(line))
      if (!leading.has(index)) leading.set(index, { line, fare });
  }
  const waived = [...leading.values()].sort((a, b) => Number(b.fare - a.fare)).slice(0, freePlaces);
  const byLine = lines.map((line) =>
    sum(waived.filter((it) => it.line === line).map((it) => it.fare)),
  );
  return { rateOff: null, amountOff: sum(byLine), byLine };
}
