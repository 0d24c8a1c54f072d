import type { Prisma } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import type { OrderRows } from './write-order.ts';

/** Stores them on a locked order, in this order. The files of those that go stay on the order. */
export async function replaceParts(
  { db }: Context,
  orderId: string,
  { participants, bookings }: Omit<OrderRows, 'order'>,
): Promise<void> {
  const numbered = <Row>(rows: object[]): Row[] =>
    rows.map((row, position) => ({ ...row, orderId, position }) as Row);
  const noneOf = (rows: { id: string }[]): { notIn: string[] } => ({
    notIn: rows.map(({ id }) => id),
  });
  await db.booking.deleteMany({ where: { orderId } });
  await db.participant.deleteMany({ where: { orderId } });
  await db.participant.createMany({
    data: numbered<Prisma.ParticipantCreateManyInput>(participants),
  });
  await db.booking.createMany({ data: numbered<Prisma.BookingCreateManyInput>(bookings) });
  await db.file.updateMany({
    where: { orderId, bookingId: noneOf(bookings) },
    data: { bookingId: null },
  });
  await db.file.updateMany({
    where: { orderId, participantId: noneOf(participants) },
    data: { participantId: null },
  });
}
