import type { z } from 'zod';
import { dayIn } from '../../platform/calendar.ts';
import { changesTo } from '../../platform/changes.ts';
import type { Order, Participant } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, list, parse } from '../../platform/input.ts';
import { paxTypeNamed } from '../catalog/pax-types.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import { OPTIONAL_FIELDS } from '../workspaces/required-fields.ts';
import { amendOrder, demandChangeable, withTravellers } from './amend-order.ts';
import { withAutomaticSeats } from './change-bookings.ts';
import { withOrder } from './locks.ts';
import { participantInput } from './order-input.ts';
import { checkAge, NO_DETAILS, participantColumns } from './participants.ts';

export const newParticipant = participantInput
  .extend({
    orderId: id.describe('The order.'),
    bookingIds: list(id)
      .optional()
      .describe('The bookings that they join. Left out: those that everyone is on.'),
  })
  .meta({ title: 'AddParticipantInput' });

export const participantChanges = changesTo(
  participantInput.omit({ type: true }),
  'ParticipantChanges',
);

async function checkBirthday(
  tx: Context,
  order: Order,
  code: string,
  dateOfBirth?: string | null,
): Promise<void> {
  const type = (await paxTypesOf(tx)).find((it) => it.code === code);
  const today = dayIn(tx.workspace.timeZone, tx.clock.now());
  if (type && dateOfBirth)
    checkAge(type, dateOfBirth, { today, departingOn: order.startingOn ?? today }, 'dateOfBirth');
}

export function addParticipant(
  ctx: Context,
  input: z.input<typeof newParticipant>,
): Promise<Order> {
  const { orderId, bookingIds, ...details } = parse(newParticipant, input);
  return amendOrder(ctx, orderId, 'orderId', async (tx, amendment) => {
    const { participants, bookings, paxTypes, order } = amendment;
    if (participants.length >= MAX_PARTICIPANTS)
      throw invalid('orderId', `may have at most ${MAX_PARTICIPANTS} travellers.`);
    paxTypeNamed(paxTypes, details.type, 'type');
    await checkBirthday(tx, order, details.type, details.dateOfBirth);
    const shared = bookings.filter(
      ({ participantIds }) => participantIds.length === participants.length,
    );
    const joined = bookingIds ?? shared.map((it) => it.id);
    if (joined.length === 0)
      throw invalid('bookingIds', 'must name a booking, as there is none that everyone is on.');
    const known = new Set(bookings.map((it) => it.id));
    const unknown = joined.findIndex((it) => !known.has(it));
    if (unknown >= 0) throw notFound(`bookingIds[${unknown}]`, 'booking on this order');

    const columns = participantColumns(orderId);
    const participantId = columns.id;
    participants.push({
      ...NO_DETAILS,
      ...details,
      ...columns,
      position: 0,
    } as Participant);
    for (const [index, booking] of bookings.entries()) {
      if (!joined.includes(booking.id)) continue;
      const travelling = [...booking.participantIds, participantId];
      const larger = withTravellers(amendment, booking, travelling, 'type');
      bookings[index] = await withAutomaticSeats(tx, amendment, larger);
    }
    return { change: 'participant.added', participantId };
  });
}

async function requireParticipant(
  { db, workspace }: Context,
  participantId: string,
): Promise<Participant> {
  const where = { id: parse(id, participantId, 'id'), order: { workspaceId: workspace.id } };
  const participant = await db.participant.findUnique({ where });
  if (!participant) throw notFound('id', 'participant');
  return participant;
}

/** A booking that was for them alone goes with them. */
export async function removeParticipant(ctx: Context, participantId: string): Promise<Order> {
  const { id: leaving, orderId } = await requireParticipant(ctx, participantId);
  return amendOrder(ctx, orderId, 'id', async (tx, amendment) => {
    await requireParticipant(tx, leaving);
    amendment.participants = amendment.participants.filter((it) => it.id !== leaving);
    amendment.bookings = amendment.bookings.flatMap((booking) => {
      const staying = booking.participantIds.filter((it) => it !== leaving);
      if (staying.length === booking.participantIds.length) return booking;
      return staying.length > 0 ? withTravellers(amendment, booking, staying, 'id') : [];
    });
    return { change: 'participant.removed', participantId: leaving };
  });
}

/** With `onlyMissing`, as on the customer's page, a detail that is there already stays. */
export async function updateParticipant(
  ctx: Context,
  participantId: string,
  input: z.input<typeof participantChanges>,
  { onlyMissing = false } = {},
): Promise<Order> {
  const changes = parse(participantChanges, input);
  const { orderId } = await requireParticipant(ctx, participantId);
  return withOrder(ctx, orderId, async (tx, order) => {
    demandChangeable(order);
    const participant = await requireParticipant(tx, participantId);
    const fields = OPTIONAL_FIELDS.participant.filter(
      (field) => changes[field] !== undefined && !(onlyMissing && participant[field] !== null),
    );
    if (fields.length === 0) return order;
    const data = Object.fromEntries(fields.map((field) => [field, changes[field]]));
    await checkBirthday(tx, order, participant.type, data.dateOfBirth);
    await tx.db.participant.update({ where: { id: participant.id }, data });
    await emit(tx, 'ORDER_UPDATED', {
      orderId,
      change: 'participant.updated',
      participantId: participant.id,
      fields,
    });
    return order;
  });
}
