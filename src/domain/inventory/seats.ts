import type { SeatHold } from '../../platform/database/client.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import type { Span } from '../catalog/schedule.ts';
import type { ProductView } from '../catalog/trip-view.ts';
import { batched } from '../context/batched.ts';
import { type Outing, spanFor } from './free-places.ts';

/** Where a seat has one holder: a seat map, on a departure or in a pool, for a time. */
export type SeatScope = Omit<SeatHold, 'label' | 'orderId'>;

export type SeatClaim = Omit<SeatHold, 'orderId'>;

/**
 * A pool's seats are held on the departure as well, where a product outside the pool may have the
 * same seat map. None where the product has no seats.
 */
export function seatScopesOf(
  departure: DepartureView,
  span: Span,
  { seatMapId, poolId }: ProductView,
): SeatScope[] {
  if (!seatMapId) return [];
  const scopeIds = poolId ? [departure.id, poolId] : [departure.id];
  return scopeIds.map((scopeId) => ({ seatMapId, scopeId, ...span }));
}

export function seatClaimsOf(
  departure: DepartureView,
  span: Span,
  lines: readonly { product: ProductView; seats: string[] }[],
): SeatClaim[] {
  return lines.flatMap(({ product, seats }) =>
    seatScopesOf(departure, span, product).flatMap((scope) =>
      seats.map((label) => ({ ...scope, label })),
    ),
  );
}

/** The labels of a product's seats that orders hold, but for `exceptOrderId`. */
export const takenSeatsOn = batched(
  async (
    { db },
    requests: (Outing & { product: ProductView; exceptOrderId?: string })[],
  ): Promise<Set<string>[]> => {
    const scopes = requests.flatMap(({ product, ...outing }, index) =>
      seatScopesOf(outing.departure, spanFor(outing), product).map((it) => ({ index, ...it })),
    );
    const held = await db.$queryRaw<{ index: number; label: string; orderId: string }[]>`
      SELECT scope.index, h.label, h."orderId"
      FROM jsonb_to_recordset(${JSON.stringify(scopes)}::jsonb) AS scope(
        index int, "seatMapId" uuid, "scopeId" uuid, "startsAt" timestamptz, "endsAt" timestamptz)
      JOIN "SeatHold" h USING ("seatMapId", "scopeId")
      WHERE h."startsAt" < scope."endsAt" AND h."endsAt" > scope."startsAt"`;
    const taken = requests.map(() => new Set<string>());
    for (const { index, label, orderId } of held)
      if (orderId !== requests[index]?.exceptOrderId) taken[index]?.add(label);
    return taken;
  },
);
