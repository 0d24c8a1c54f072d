// Who sits where.

import type { Span } from '../catalog/schedule.ts';
import { isSameSpan } from '../catalog/schedule.ts';
import type { ProductView } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import type { Outing } from '../inventory/free-places.ts';
import { spanFor } from '../inventory/free-places.ts';
import { seater } from '../inventory/seat-party.ts';
import { seatScopesOf, takenSeatsOn } from '../inventory/seats.ts';
import { isVoid } from '../orders/status.ts';
import { placeTakers } from '../pricing/party.ts';
import type { OrderPlan } from './plan.ts';
import { hasTrip, outingOf, productLinesOf, travellersIn } from './plan.ts';

export type TakenSeats = ReadonlyMap<string, ReadonlySet<string>>;

/** Whether a line for this product gets seats: because they were picked, or are given out. */
export function getsSeats({ seatMap }: ProductView, picked: readonly string[] = []): boolean {
  return seatMap !== null && (picked.length > 0 || seatMap.selectionMode === 'AUTOMATIC');
}

/** Makes buyers of the same seats take turns until the transaction ends, so none need retry. */
async function lockSeats({ db }: Context, outing: Outing, products: ProductView[]): Promise<void> {
  const scopes = products.flatMap((it) => seatScopesOf(outing.departure, spanFor(outing), it));
  await db.$executeRaw`
    SELECT pg_advisory_xact_lock(seats_lock(id))
    FROM (SELECT DISTINCT unnest(${scopes.map((it) => it.scopeId)}::uuid[]) ORDER BY 1)
      AS scope(id)`;
}

/** The seats of these products that other orders hold. In a transaction, that then stays true. */
export async function readTakenSeats(
  ctx: Context,
  outing: Outing,
  products: ProductView[],
  exceptOrderId?: string,
): Promise<TakenSeats> {
  if (ctx.afterCommit && products.length > 0) await lockSeats(ctx, outing, products);
  const taken = products.map(
    async (product) =>
      [product.id, await takenSeatsOn(ctx, { ...outing, product, exceptOrderId })] as const,
  );
  return new Map(await Promise.all(taken));
}

/** Whether the order holds this seat already, on the departure and at the time that it is to have. */
export function holdsSeat(
  { held, order }: OrderPlan,
  product: ProductView,
  label: string,
): boolean {
  return held.seats.some(
    (it) =>
      it.seatMapId === product.seatMapId &&
      it.label === label &&
      it.scopeId === order.departureId &&
      isSameSpan(it, order as Span),
  );
}

/** On automatic seat maps, seats those who have no seat. A party that has lost one is seated anew. */
export function withAutomaticSeats<P extends OrderPlan>(plan: P, takenSeats: TakenSeats): P {
  const lines = productLinesOf(plan).filter(
    ({ product }) => product.seatMap?.selectionMode === 'AUTOMATIC',
  );
  const staying = lines.filter(({ product, seats }) =>
    seats.every((it) => !takenSeats.get(product.id)?.has(it) || holdsSeat(plan, product, it)),
  );
  const seat = seater();
  const bookings = plan.bookings.map((booking) => {
    const line = lines.find(({ id }) => id === booking.id);
    if (!line?.product.seatMap) return booking;
    const { id: productId, seatMap } = line.product;
    const kept = staying.includes(line) ? line : { seats: [], seatedIds: [] as string[] };
    const unseated = placeTakers(travellersIn(plan, line.participantIds))
      .flatMap(({ index }) => plan.participants[index]?.id ?? [])
      .filter((id) => !kept.seatedIds.includes(id));
    const own = staying.flatMap((it) => (it.product.seatMapId === seatMap.id ? it.seats : []));
    const taken = new Set([...(takenSeats.get(productId) ?? []), ...own]);
    const given = seat(seatMap, taken, unseated.length);
    return {
      ...booking,
      seats: [...kept.seats, ...given],
      seatedIds: [...kept.seatedIds, ...unseated.slice(0, given.length)],
    };
  });
  return { ...plan, bookings, takenSeats };
}

/** Reads which seats are taken, and seats the plan of a stored order. */
export async function withSeats<P extends OrderPlan>(ctx: Context, plan: P): Promise<P> {
  if (!hasTrip(plan) || plan.order.status === 'DRAFT' || isVoid(plan.order)) return plan;
  const products = productLinesOf(plan)
    .filter(({ product, seats }) => getsSeats(product, seats))
    .map(({ product }) => product);
  const taken = await readTakenSeats(ctx, outingOf(plan), products, plan.order.id);
  return withAutomaticSeats(plan, taken);
}
