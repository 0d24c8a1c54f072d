import type { SeatHold } from '../../platform/database/client.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { spanOf } from '../catalog/schedule.ts';
import type { ProductView } from '../catalog/trip-view.ts';
import { batched } from '../context/batched.ts';
import type { Outing } from './free-places.ts';

/** Where a seat has one holder: a seat map, on a departure or in a pool, for a time. */
export type SeatScope = Omit<SeatHold, 'label' | 'orderId'>;

export type SeatClaim = Omit<SeatHold, 'orderId'>;

export function seatScopeOf(
  departure: DepartureView,
  duration: number | undefined,
  { seatMapId, poolId }: ProductView,
): SeatScope | undefined {
  if (!seatMapId) return undefined;
  return { seatMapId, scopeId: poolId ?? departure.id, ...spanOf(departure, duration) };
}

/** The labels of a product's seats that orders hold. Empty where it has no seat map. */
export const takenSeatsOn = batched(
  async ({ db }, requests: (Outing & { product: ProductView })[]): Promise<Set<string>[]> => {
    const scopes = requests.map(({ departure, duration, product }, index) => ({
      index,
      ...seatScopeOf(departure, duration ?? departure.trip.durations[0], product),
    }));
    const held = await db.$queryRaw<{ index: number; label: string }[]>`
      SELECT scope.index, h.label
      FROM jsonb_to_recordset(${JSON.stringify(scopes)}::jsonb) AS scope(
        index int, "seatMapId" uuid, "scopeId" uuid, "startsAt" timestamptz, "endsAt" timestamptz)
      JOIN "SeatHold" h USING ("seatMapId", "scopeId")
      WHERE h."startsAt" < scope."endsAt" AND h."endsAt" > scope."startsAt"`;
    const taken = requests.map(() => new Set<string>());
    for (const { index, label } of held) taken[index]?.add(label);
    return taken;
  },
);
