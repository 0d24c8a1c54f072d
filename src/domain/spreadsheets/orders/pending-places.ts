// The places, seats and resources that a file's orders need. They are counted here while the orders
// are written, and taken only at the end, so that sales can go on meanwhile.

import type { ResourceUse, SeatHold } from '../../../platform/database/client.ts';
import type { DepartureView } from '../../catalog/find-departures.ts';
import type { Assignment } from '../../catalog/resources/needs.ts';
import { assign, needsOf } from '../../catalog/resources/needs.ts';
import type { Roster } from '../../catalog/resources/roster.ts';
import { rosterOf } from '../../catalog/resources/roster.ts';
import { idsIn, usesOf } from '../../catalog/resources/take-resources.ts';
import type { Span } from '../../catalog/schedule.ts';
import { isSameSpan } from '../../catalog/schedule.ts';
import type { TripPlan } from '../../checkout/plan.ts';
import { holdingsOf, productLinesOf } from '../../checkout/plan.ts';
import type { TakenSeats } from '../../checkout/plan-seats.ts';
import type { Room } from '../../checkout/rules/rule.ts';
import type { Context } from '../../context/context.ts';
import type { Claim } from '../../inventory/claims.ts';
import { isSameCounter } from '../../inventory/claims.ts';
import type { FreePlaces, Outing } from '../../inventory/free-places.ts';
import { freePlacesOn } from '../../inventory/free-places.ts';
import { seatScopesOf, takenSeatsOn } from '../../inventory/seats.ts';
import { SpanIndex } from './span-index.ts';

/** What the database has on one outing. */
export interface StoredPlaces {
  free: FreePlaces;
  roster?: Roster;
  /** By product id. */
  seats: Map<string, Set<string>>;
}

export async function readStored(ctx: Context, outing: Outing): Promise<StoredPlaces> {
  const { departure, duration } = outing;
  const seated = departure.trip.products.filter(({ seatMap }) => seatMap);
  const [free, roster, seats] = await Promise.all([
    freePlacesOn(ctx, outing),
    needsOf(departure.trip).length > 0 ? rosterOf(ctx, departure, duration) : undefined,
    Promise.all(
      seated.map(
        async (product) => [product.id, await takenSeatsOn(ctx, { ...outing, product })] as const,
      ),
    ),
  ]);
  return { free, roster, seats: new Map(seats) };
}

/** All that the file wants of one counter: `shares` are the places of its `holders`. */
export interface PendingCounter extends Claim {
  holders: string[];
  shares: number[];
}

export class PendingPlaces {
  /** By departure id. */
  readonly counters = new Map<string, PendingCounter[]>();
  readonly seats: SeatHold[] = [];
  /** By departure id, the resources that it is to get. */
  readonly crews = new Map<string, { departure: DepartureView; uses: ResourceUse[] }>();
  readonly #pools = new SpanIndex<PendingCounter>();
  readonly #seats = new SpanIndex<SeatHold>();
  readonly #uses = new SpanIndex<ResourceUse>();

  takenSeats(plan: TripPlan, stored: StoredPlaces): TakenSeats {
    const span = plan.order as Span;
    const taken = productLinesOf(plan).map(({ product }) => {
      const pending = seatScopesOf(plan.departure, span, product).flatMap((it) =>
        this.#seats.during(`${it.seatMapId} ${it.scopeId}`, span),
      );
      return [
        product.id,
        new Set([...(stored.seats.get(product.id) ?? []), ...pending.map((it) => it.label)]),
      ] as const;
    });
    return new Map(taken);
  }

  #takenOn({ id }: DepartureView): number {
    return this.counters.get(id)?.find(({ kind }) => kind === 'DEPARTURE')?.places ?? 0;
  }

  #assign(departure: DepartureView, roster: Roster, places: number): Assignment {
    const isBusy = (use: ResourceUse): boolean =>
      use.departureId !== departure.id &&
      Boolean(this.crews.get(use.departureId)?.uses.includes(use));
    const free = roster.free().filter(({ id }) => !this.#uses.during(id, roster.span).some(isBusy));
    const has = idsIn(this.crews.get(departure.id)?.uses ?? roster.own);
    return assign(needsOf(departure.trip), free, places, has);
  }

  /** What is left for an order beside those that are stored, and those before it in the file. */
  roomFor({ departure, order }: TripPlan, { free, roster }: StoredPlaces): Room {
    return {
      awaited: [],
      free: (limit) => {
        const pending =
          limit.kind === 'POOL'
            ? this.#pools.during(limit.ownerId, order as Span)
            : this.counters.get(departure.id);
        const left = free(limit, pending);
        if (!roster || limit.kind !== 'DEPARTURE') return left;
        const { seats } = this.#assign(departure, roster, Infinity);
        return Math.max(0, Math.min(left, seats - roster.taken - this.#takenOn(departure)));
      },
    };
  }

  #count(claim: Claim, orderId: string): void {
    const counters = this.counters.get(claim.departureId) ?? [];
    const counter = counters.find((it) => isSameCounter(it, claim));
    if (counter) {
      counter.places += claim.places;
      if (claim.endsAt > counter.endsAt) counter.endsAt = claim.endsAt;
      counter.holders.push(orderId);
      counter.shares.push(claim.places);
      return;
    }
    const { kind, ownerId, capacity, isPrivate, departureId, startsAt, endsAt, places } = claim;
    const first = {
      kind,
      ownerId,
      capacity,
      isPrivate,
      departureId,
      startsAt,
      endsAt,
      places,
      holders: [orderId],
      shares: [places],
    };
    this.counters.set(departureId, counters.concat(first));
    if (kind === 'POOL') this.#pools.add(ownerId, first);
  }

  add(plan: TripPlan, { roster }: StoredPlaces): void {
    const { departure, order } = plan;
    const { claims, seats } = holdingsOf(plan);
    for (const claim of claims) this.#count(claim, order.id);
    for (const seat of seats) {
      const hold = { ...seat, orderId: order.id };
      this.seats.push(hold);
      this.#seats.add(`${seat.seatMapId} ${seat.scopeId}`, hold);
    }
    if (!roster || claims.length === 0) return;
    const { resources } = this.#assign(departure, roster, roster.taken + this.#takenOn(departure));
    const earlier = this.crews.get(departure.id)?.uses ?? [];
    const endsAt = new Date(Math.max(Number(roster.span.endsAt), Number(earlier[0]?.endsAt ?? 0)));
    const uses = usesOf(departure, { ...roster, span: { ...roster.span, endsAt } }, resources).map(
      (use) => {
        const kept = earlier.find((it) => it.resourceId === use.resourceId && isSameSpan(it, use));
        if (!kept) this.#uses.add(use.resourceId, use);
        return kept ?? use;
      },
    );
    this.crews.set(departure.id, { departure, uses });
  }
}
