import type { StockKind } from '../../platform/database/client.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import type { Span } from '../catalog/schedule.ts';
import { isSameSpan } from '../catalog/schedule.ts';
import { seatsOf } from '../catalog/seat-maps.ts';
import type { ProductView } from '../catalog/trip-view.ts';
import { termsOf } from '../catalog/variant-terms.ts';

/** One thing that bounds a booking: the departure, a product, a seat map or a pool. */
export interface Limit {
  kind: StockKind;
  ownerId: string;
  capacity: number | null;
  /** It is wanted whole, for a private booking. */
  isPrivate?: true;
}

/** Places wanted from one counter. */
export interface Claim extends Limit, Span {
  departureId: string;
  places: number;
}

export function limitOfDeparture({ id, capacity }: DepartureView): Limit {
  return { kind: 'DEPARTURE', ownerId: id, capacity };
}

/** The seats of one map in one pool are a pool of their own. `pool_seats_id` is its twin in SQL. */
function poolSeatsId(poolId: string, seatMapId: string): string {
  const head = poolId.slice(-17).replace('-', '');
  return `${head.slice(0, 8)}-${head.slice(8, 12)}-${head.slice(12)}-${seatMapId.slice(-17)}`;
}

/** Unlimited things are counted too, so that a limit set later knows what is sold. */
export function limitsOfProduct({ id, capacity, seatMap, pool }: ProductView): Limit[] {
  const limits: Limit[] = [{ kind: 'PRODUCT', ownerId: id, capacity }];
  if (seatMap)
    limits.push({ kind: 'SEATS', ownerId: seatMap.id, capacity: seatsOf(seatMap).length });
  if (pool) limits.push({ kind: 'POOL', ownerId: pool.id, capacity: pool.capacity });
  if (pool && seatMap) {
    const ownerId = poolSeatsId(pool.id, seatMap.id);
    limits.push({ kind: 'POOL', ownerId, capacity: seatsOf(seatMap).length });
  }
  return limits;
}

/** All that bounds a line. A private one wants its departure and its pool to itself. */
export function limitsOfLine(
  departure: DepartureView,
  product: ProductView,
  isPrivate = false,
): Limit[] {
  const all = [limitOfDeparture(departure), ...limitsOfProduct(product)];
  const isWhole = ({ ownerId }: Limit): boolean => [departure.id, product.poolId].includes(ownerId);
  return isPrivate ? all.map((it) => (isWhole(it) ? { ...it, isPrivate } : it)) : all;
}

/** What a party takes. Lines that draw on the same counter are added together. */
export function claimsOf(
  departure: DepartureView,
  span: Span,
  party: {
    places: number;
    lines: readonly { product: ProductView; places: number; terms: unknown }[];
  },
): Claim[] {
  const claims = new Map<string, Claim>();
  function claim(limit: Limit, places: number): void {
    const earlier = claims.get(limit.ownerId);
    const total = places + (earlier?.places ?? 0);
    claims.set(limit.ownerId, {
      ...earlier,
      ...limit,
      ...span,
      departureId: departure.id,
      places: total,
    });
  }
  claim(limitOfDeparture(departure), party.places);
  for (const line of party.lines) {
    for (const limit of limitsOfLine(departure, line.product, termsOf(line).isPrivate))
      claim(limit, limit.kind === 'DEPARTURE' ? 0 : line.places);
  }
  return [...claims.values()].filter(({ places }) => places > 0);
}

/** Whether both draw on one counter. A pool has one for each departure and length of time. */
export function isSameCounter(a: Claim, b: Claim): boolean {
  if (a.ownerId !== b.ownerId || a.departureId !== b.departureId) return false;
  return a.kind !== 'POOL' || isSameSpan(a, b);
}
