import { z } from 'zod';
import type { File, Order } from '../../platform/database/client.ts';
import { notFound, WaypostError } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { demand } from '../context/actor.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { type FileInfo, fileFields, MAX_BYTES, MEGABYTE, storeFile } from '../files/files.ts';
import { withOrder } from './locks.ts';
import { demandChangeable } from './status.ts';

export const orderFileInput = z
  .object({
    orderId: id.describe('The order.'),
    bookingId: id.optional().describe('One of its bookings, if the file belongs to that.'),
    participantId: id.optional().describe('One of its participants, if the file belongs to them.'),
    ...fileFields,
  })
  .meta({ title: 'OrderFileInput' });

export const filesOf = childReader('orderId', ({ db }, ids) =>
  db.file.findMany({
    where: { orderId: { in: ids } },
    omit: { content: true },
    orderBy: { id: 'asc' },
  }),
);

async function requireOrderFile(
  { db, workspace }: Context,
  fileId: string,
): Promise<File & { orderId: string }> {
  const file = await db.file.findUnique({
    where: { id: parse(id, fileId, 'id'), workspaceId: workspace.id },
  });
  if (!file?.orderId) throw notFound('id', 'file');
  return { ...file, orderId: file.orderId };
}

/** A participant's file may well be a copy of their passport. */
export async function readOrderFile(ctx: Context, fileId: string): Promise<Buffer> {
  const { participantId, content } = await requireOrderFile(ctx, fileId);
  if (participantId) demand(ctx, 'viewPassports');
  return Buffer.from(content);
}

/** An order's files together may be as large as one mail can carry. */
export function addOrderFile(
  ctx: Context,
  input: z.input<typeof orderFileInput>,
): Promise<FileInfo> {
  const { orderId, bookingId, participantId, ...file } = parse(orderFileInput, input);
  async function add(tx: Context, order: Order): Promise<FileInfo> {
    demandChangeable(order, 'orderId');
    if (bookingId && !(await tx.db.booking.count({ where: { id: bookingId, orderId } }))) {
      throw notFound('bookingId', 'booking on this order');
    }
    if (
      participantId &&
      !(await tx.db.participant.count({ where: { id: participantId, orderId } }))
    ) {
      throw notFound('participantId', 'participant on this order');
    }
    const stored = await storeFile(tx, file, 'content', { orderId, bookingId, participantId });
    if ((await filesOf(tx, orderId)).reduce((total, { size }) => total + size, 0) > MAX_BYTES) {
      const message = `content: an order's files may be ${MAX_BYTES / MEGABYTE} MB together.`;
      throw new WaypostError('TOO_LARGE', message, { field: 'content' });
    }
    await emit(tx, 'ORDER_UPDATED', { orderId, change: 'file.added', fileId: stored.id });
    return stored;
  }
  return withOrder(ctx, orderId, add, { field: 'orderId' });
}

export async function deleteOrderFile(ctx: Context, fileId: string): Promise<FileInfo> {
  const { content, ...file } = await requireOrderFile(ctx, fileId);
  return withOrder(ctx, file.orderId, async (tx, order) => {
    demandChangeable(order);
    await tx.db.file.deleteMany({ where: { id: file.id } });
    await emit(tx, 'ORDER_UPDATED', { orderId: order.id, change: 'file.deleted', fileId: file.id });
    return file;
  });
}
