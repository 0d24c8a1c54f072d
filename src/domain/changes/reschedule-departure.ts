// Staff change a departure's time, and its orders follow: all at once, or not at all.

import { z } from 'zod';
import { MINUTE } from '../../platform/clock.ts';
import type { Order, Prisma } from '../../platform/database/client.ts';
import { localTime, parse } from '../../platform/input.ts';
import { setDepartureTime } from '../catalog/departures.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { scheduleColumns } from '../checkout/plan.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit, silence } from '../events/emit.ts';
import { tellWaitingList } from '../waiting-list/tell-waiting.ts';
import type { DepartureOutcome } from './whole-departure.ts';
import {
  demandAhead,
  MOVABLE,
  moveAll,
  moveOptions,
  ordersOn,
  outcomeOf,
} from './whole-departure.ts';

export const departureTime = z
  .object({ startsAt: localTime.describe("The new time, in the trip's zone."), ...moveOptions })
  .meta({ title: 'DepartureTimeInput' });

/** Drafts, sandbox and expired orders hold nothing and hear nothing, but must show the new time. */
async function retimeOthers({ db }: Context, departure: DepartureView): Promise<void> {
  const where = {
    departureId: departure.id,
    OR: [{ status: 'DRAFT' as const }, { expired: true }, { sandbox: true }],
  };
  for (const { duration } of await db.order.groupBy({ by: ['duration'], where })) {
    const data = scheduleColumns(
      departure,
      duration ?? undefined,
    ) as Prisma.OrderUpdateManyMutationInput;
    await db.order.updateMany({ where: { ...where, duration }, data });
  }
}

/** The departure keeps its id, its prices and its waiting list. It is safe to repeat. */
export async function rescheduleDeparture(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureTime>,
): Promise<DepartureOutcome> {
  demand(ctx, 'manageCatalog');
  const wish = parse(departureTime, input);
  async function edit(tx: Context): Promise<{ id: string; orders: Order[] }> {
    const before = await requireDeparture(tx, departureId);
    const { id } = before;
    const departure = await setDepartureTime(tx, before, wish.startsAt);
    if (departure.localStartsAt === before.localStartsAt) return { id, orders: [] };
    demandAhead(tx, departure, 'startsAt');
    const orders = await ordersOn(tx, id, MOVABLE);
    await moveAll(tx, orders, id, wish, 'startsAt');
    await retimeOthers(tx, departure);
    const eventData = { departureId: id, fromStartsAt: before.startsAt.toISOString() };
    await tellWaitingList(tx, { ...eventData, reason: wish.reason, ...silence(wish.notify) });
    await emit(tx, 'DEPARTURE_RESCHEDULED', { ...eventData, orders: orders.length });
    return { id, orders };
  }
  const { orders } = await editCatalog(ctx, 'departure.updated', edit, { timeout: 10 * MINUTE });
  return outcomeOf(ctx, { orders, refunds: [], waitingListClosed: 0 });
}
