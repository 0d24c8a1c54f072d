// What staff say of guests besides letting them on. Each is safe to repeat.
import type { z } from 'zod';
import type { Participant } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { demandStatus } from '../orders/status.ts';
import { type Guests, guestsInput, type NamedGuests, withGuests } from './find-guests.ts';
import { TICKETED } from './tickets.ts';

type Input = z.input<typeof guestsInput>;

interface Mark {
  event: EventName;
  appliesTo(guest: Participant): boolean;
  columns(now: Date): Partial<Pick<Participant, 'admittedAt' | 'noShowAt'>>;
}

const NO_SHOW: Mark = {
  event: 'NO_SHOW_MARKED',
  appliesTo: ({ admittedAt, noShowAt }) => !admittedAt && !noShowAt,
  columns: (now) => ({ noShowAt: now }),
};

const NOT_A_NO_SHOW: Mark = {
  event: 'NO_SHOW_UNDONE',
  appliesTo: ({ noShowAt }) => noShowAt !== null,
  columns: () => ({ noShowAt: null }),
};

const NOT_CHECKED_IN: Mark = {
  event: 'TICKET_CHECK_IN_UNDONE',
  appliesTo: ({ admittedAt }) => admittedAt !== null,
  columns: () => ({ admittedAt: null }),
};

/** Returns all the guests, as they then stand. */
async function setMark(tx: Context, { order, guests }: Guests, mark: Mark): Promise<Participant[]> {
  const participantIds = guests.filter(mark.appliesTo).map(({ id }) => id);
  if (participantIds.length === 0) return guests;
  const data = mark.columns(tx.clock.now());
  await tx.db.participant.updateMany({ where: { id: { in: participantIds } }, data });
  await emit(tx, mark.event, { orderId: order.id, participantIds });
  return guests.map((guest) => (mark.appliesTo(guest) ? { ...guest, ...data } : guest));
}

/** The departure is named so that a list which is out of date cannot mark a party that has moved. */
async function markGuests(
  ctx: Context,
  input: Input,
  mark: Mark,
  check?: (found: Guests, named: NamedGuests) => void,
): Promise<Participant[]> {
  const named = parse(guestsInput, input);
  await requireDeparture(ctx, named.departureId, 'departureId');
  return withGuests(ctx, named, (tx, found) => {
    if (found.order.departureId !== named.departureId)
      throw invalid('departureId', 'is not the departure of this party.');
    check?.(found, named);
    return setMark(tx, found, mark);
  });
}

export function undoCheckIn(ctx: Context, input: Input): Promise<Participant[]> {
  return markGuests(ctx, input, NOT_CHECKED_IN);
}

export function undoNoShow(ctx: Context, input: Input): Promise<Participant[]> {
  return markGuests(ctx, input, NOT_A_NO_SHOW);
}

/** Of a whole party, it marks those who are not checked in. */
export function markNoShow(ctx: Context, input: Input): Promise<Participant[]> {
  return markGuests(ctx, input, NO_SHOW, ({ order, guests }, { participantIds }) => {
    const field = participantIds ? 'participantIds' : 'orderId';
    demandStatus(order, TICKETED, 'have no-shows', field);
    if (!participantIds || !guests.some(({ admittedAt }) => admittedAt)) return;
    const message = `${field}: has a guest who is checked in. Undo that first.`;
    throw new WaypostError('INVALID_STATUS', message, { field });
  });
}

/** Everyone who is booked and not checked in, a party at a time. */
export async function markRestAsNoShows(ctx: Context, departureId: string): Promise<DepartureView> {
  const departure = await requireDeparture(ctx, departureId);
  if (ctx.clock.now() < departure.startsAt) {
    const message = 'id: this departure has not left yet, so its guests may still come.';
    throw new WaypostError('INVALID_STATUS', message, { field: 'id' });
  }
  const orders = await ctx.db.order.findMany({
    where: {
      departureId: departure.id,
      sandbox: false,
      status: { in: [...TICKETED] },
      participants: { some: { admittedAt: null, noShowAt: null } },
    },
    select: { id: true },
  });
  for (const { id: orderId } of orders) {
    await withGuests(ctx, { departureId: departure.id, orderId }, async (tx, found) => {
      const { status, departureId: bookedOn } = found.order;
      if (bookedOn === departure.id && TICKETED.includes(status)) await setMark(tx, found, NO_SHOW);
    });
  }
  return departure;
}
