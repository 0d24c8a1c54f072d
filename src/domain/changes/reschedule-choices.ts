import { type DepartureView, departuresOf, requireDeparture } from '../catalog/find-departures.ts';
import { spanOf, whyClosed } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import { claimsOf } from '../inventory/claims.ts';
import { freePlacesOn } from '../inventory/free-places.ts';
import { takenSeatsOn } from '../inventory/seats.ts';
import { partyOf } from '../orders/hold-order.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import { costsMoreOn } from './reschedule.ts';

const AT_ONCE = 200;

async function hasRoom(
  ctx: Context,
  order: OrderSnapshot,
  departure: DepartureView,
): Promise<boolean> {
  const outing = { departure, duration: order.duration ?? undefined };
  const [free, party] = await Promise.all([
    freePlacesOn(ctx, outing),
    partyOf(ctx, order, departure),
  ]);
  const claims = claimsOf(departure, spanOf(departure, outing.duration), party);
  if (claims.some((claim) => claim.places > free(claim))) return false;
  for (const { product, seats } of party.lines) {
    if (seats.length === 0 || product.seatMap?.selectionMode === 'AUTOMATIC') continue;
    const taken = await takenSeatsOn(ctx, { ...outing, product });
    if (seats.some((label) => taken.has(label))) return false;
  }
  return true;
}

/** The first departures that are open, have room and cost no more. Only moving makes sure of it. */
export async function rescheduleChoicesOf(
  ctx: Context,
  order: OrderSnapshot,
  { from, limit }: { from?: string; limit: number },
): Promise<DepartureView[]> {
  const present = await requireDeparture(ctx, order.departureId ?? '');
  const open = (await departuresOf(ctx, present.trip, { from })).filter(
    (it) => it.id !== present.id && !whyClosed(it, ctx.clock.now()),
  );
  const choices: DepartureView[] = [];
  while (open.length > 0 && choices.length < limit) {
    const some = open.splice(0, AT_ONCE);
    const fits = await Promise.all(
      some.map(async (it) => !(await costsMoreOn(ctx, order, it)) && hasRoom(ctx, order, it)),
    );
    choices.push(...some.filter((_, index) => fits[index]));
  }
  return choices.slice(0, limit);
}
