// Free places, always read live. Infinity means unlimited.

import type { Stock } from '../../platform/database/client.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { assign, needsOf } from '../catalog/resources/needs.ts';
import type { Roster } from '../catalog/resources/roster.ts';
import { rosterOf } from '../catalog/resources/roster.ts';
import { type Span, spanOf } from '../catalog/schedule.ts';
import type { VariantView } from '../catalog/trip-view.ts';
import { active, mainProductsOf, type ProductView, productsOnSale } from '../catalog/trip-view.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import { batched, batchedAcrossRequests } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import type { Claim } from './claims.ts';
import { type Limit, limitOfDeparture, limitsOfLine, limitsOfProduct } from './claims.ts';

/** `pending` are claims to count as though they were stored. Negative places are given back. */
export type FreePlaces = (limit: Limit, pending?: readonly Claim[]) => number;

export interface Outing {
  departure: DepartureView;
  duration?: number;
}

type Counter = Pick<Stock, 'ownerId' | 'departureId' | 'taken'> & { isPrivate?: boolean };
type PoolCounter = Counter & Span;

/** The most that is in use at any one moment of the span. `pool_peak` is its twin in SQL. */
function peakOf(counters: readonly PoolCounter[], { startsAt, endsAt }: Span): number {
  const overlapping = counters.filter((it) => it.startsAt < endsAt && it.endsAt > startsAt);
  const inUseAt = (moment: Date): number =>
    overlapping
      .filter((it) => it.startsAt <= moment && it.endsAt > moment)
      .reduce((total, { taken }) => total + taken, 0);
  return Math.max(0, ...overlapping.map((it) => inUseAt(it.startsAt)));
}

/** With no duration given, a trip that has durations is taken at its shortest. */
export function spanFor({ departure, duration }: Outing): Span {
  return spanOf(departure, duration ?? departure.trip.durations[0]);
}

const countersOn = batchedAcrossRequests(async (db, departureIds: string[]) => {
  const counters = await db.$queryRaw<Counter[]>`
    SELECT "ownerId", "departureId", taken, private_holder(s) IS NOT NULL AS "isPrivate" FROM "Stock" s
    WHERE "departureId" = ANY(${unique(departureIds)}::uuid[])`;
  const byDeparture = groupBy(counters, ({ departureId }) => departureId);
  return departureIds.map((id) => byDeparture.get(id) ?? []);
});

/** By pool: its counters during all of the outings, and perhaps beyond. */
const poolCountersDuring = batched(async ({ db }, outings: Outing[]) => {
  const products = unique(outings.map(({ departure }) => departure.trip)).flatMap(
    (trip) => trip.products,
  );
  const pools = products.flatMap(limitsOfProduct).filter(({ kind }) => kind === 'POOL');
  const spans = outings.map(spanFor);
  const from = spans.map((it) => it.startsAt).reduce((a, b) => (a < b ? a : b));
  const until = spans.map((it) => it.endsAt).reduce((a, b) => (a > b ? a : b));
  const counters = await db.$queryRaw<PoolCounter[]>`
    SELECT "ownerId", "departureId", "startsAt", "endsAt", taken,
      private_holder(s) IS NOT NULL AS "isPrivate"
    FROM "Stock" s
    WHERE "ownerId" = ANY(${pools.map(({ ownerId }) => ownerId)}::uuid[])
      AND "endsAt" > ${from} AND "startsAt" < ${until}`;
  const byPool = groupBy(counters, ({ ownerId }) => ownerId);
  return outings.map(() => byPool);
});

/** The most travellers that the resources which it has, or could get, can take. */
function seatsWith(roster: Roster, { trip }: DepartureView, pending: readonly Claim[]): number {
  const isEmptied = (departureId: string, taken: number): boolean =>
    pending.reduce((left, it) => left + (it.ownerId === departureId ? it.places : 0), taken) <= 0;
  return assign(needsOf(trip), roster.free(isEmptied), Infinity).seats;
}

export async function freePlacesOn(ctx: Context, outing: Outing): Promise<FreePlaces> {
  const { departure, duration } = outing;
  const { id, trip } = departure;
  const [own, byPool, roster] = await Promise.all([
    countersOn(ctx, id),
    trip.products.some(({ pool }) => pool) ? poolCountersDuring(ctx, outing) : undefined,
    needsOf(trip).length > 0 ? rosterOf(ctx, departure, duration) : undefined,
  ]);
  return ({ kind, ownerId, capacity, isPrivate }, pending = []) => {
    const more = pending
      .filter((claim) => claim.ownerId === ownerId)
      .map((claim) => ({ ...claim, taken: claim.places }));
    const takenOf = (isCounted: (counter: Counter) => unknown): number =>
      kind === 'POOL'
        ? peakOf([...(byPool?.get(ownerId) ?? []), ...more].filter(isCounted), spanFor(outing))
        : [...own, ...more]
            .filter((it) => it.ownerId === ownerId && it.departureId === id && isCounted(it))
            .reduce((total, it) => total + it.taken, 0);
    const taken = takenOf(() => true);
    if (taken > 0 && (isPrivate || takenOf((it) => it.isPrivate) > 0)) return 0;
    const seats = roster && kind === 'DEPARTURE' ? seatsWith(roster, departure, pending) : Infinity;
    return Math.max(0, Math.min(capacity ?? Infinity, seats) - taken);
  };
}

/** How many more travellers can have this product on this departure: as this variant, or as any. */
export function roomOnProduct(
  free: FreePlaces,
  departure: DepartureView,
  product: ProductView,
  variant?: VariantView,
): number {
  const variants = variant ? [variant] : active(product.variants);
  const isPrivate = variants.length > 0 && variants.every((it) => termsOf(it).isPrivate);
  return Math.min(...limitsOfLine(departure, product, isPrivate).map((it) => free(it)));
}

/** Products that share a pool or a seat map cannot, between them, offer more than it has. */
function roomAmong(free: FreePlaces, products: readonly ProductView[]): number {
  /** `parts` share a counter or none, by one key after another. */
  function within(parts: readonly ProductView[], keys: ('poolId' | 'seatMapId')[]): number {
    const [key, ...finer] = keys;
    let room = 0;
    for (const [ownerId, members] of groupBy(parts, (it) => it[key ?? 'id'])) {
      const [first = [], ...others] = members.map(limitsOfProduct);
      const common = first.filter((limit) =>
        others.every((own) => own.some((it) => it.ownerId === limit.ownerId)),
      );
      const shared = ownerId ? Math.min(...common.map((it) => free(it))) : Infinity;
      room += key ? Math.min(shared, within(members, finer)) : shared;
    }
    return room;
  }
  return within(products, ['poolId', 'seatMapId']);
}

/** How many more can travel: each needs a main product, and one from every group that demands it. */
export function roomOnDeparture(free: FreePlaces, departure: DepartureView): number {
  const products = productsOnSale(departure.trip);
  const needs = active(departure.trip.groups)
    .filter(({ minChoices }) => minChoices > 0)
    .map((group) => products.filter(({ groupId }) => groupId === group.id));
  const all = products.length > 0 ? [mainProductsOf(departure.trip), ...needs] : [];
  const isOpen = (it: ProductView): boolean => roomOnProduct(free, departure, it) > 0;
  const rooms = all.map((it) => roomAmong(free, it.filter(isOpen)));
  return Math.min(free(limitOfDeparture(departure)), ...rooms);
}

/** For the API, where null means unlimited. */
export function countOrNull(places: number): number | null {
  return Number.isFinite(places) ? places : null;
}

/** Free places on the departure, or on one of its products. Null: unlimited. */
export async function remainingOn(
  ctx: Context,
  outing: Outing,
  product?: ProductView,
  variant?: VariantView,
): Promise<number | null> {
  const free = await freePlacesOn(ctx, outing);
  const { departure } = outing;
  return countOrNull(
    product ? roomOnProduct(free, departure, product, variant) : roomOnDeparture(free, departure),
  );
}
