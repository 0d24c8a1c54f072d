import { z } from 'zod';
import { batched } from '../../domain/context/batched.ts';
import type { Context } from '../../domain/context/context.ts';
import { Prisma, type Segment } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { notFound, WaypostError } from '../../platform/errors.ts';
import { color, id, jsonObject, line, list, parse } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { editAutomation } from '../edit-automation.ts';
import { parseFilter } from '../filters/parse-filter.ts';
import { SEGMENT_KEYS } from './membership.ts';

export const segmentInput = z
  .object({
    name: line().describe('Unique in the workspace.'),
    color: color.nullish().describe('Marks it in the coverage matrix.'),
    filter: jsonObject.nullish().describe('An And/Or tree over `client.*`, for members by rule.'),
    addClientIds: list(id, 1000).optional().describe('Puts these clients in by hand.'),
  })
  .meta({ title: 'SegmentInput' });

export const segmentChanges = segmentInput
  .partial()
  .extend({
    removeClientIds: list(id, 1000).optional().describe('Takes out those put in by hand.'),
  })
  .meta({ title: 'SegmentChanges' });

const readAll = batched(async ({ db, workspace }, calls: string[]) => {
  const all = await db.segment.findMany({
    where: { workspaceId: workspace.id },
    orderBy: { id: 'asc' },
  });
  return calls.map(() => all);
});

export function segmentsOf(ctx: Context): Promise<Segment[]> {
  return readAll(ctx, '');
}

export async function segmentById(ctx: Context, wanted: string): Promise<Segment | null> {
  return (await segmentsOf(ctx)).find((it) => it.id === wanted) ?? null;
}

async function requireSegment(ctx: Context, segmentId: string): Promise<Segment> {
  const segment = await segmentById(ctx, parse(id, segmentId, 'id'));
  if (!segment) throw notFound('id', 'segment');
  return segment;
}

function filterColumn(filter: object | null | undefined): Prisma.SegmentUpdateInput['filter'] {
  if (filter === null) return Prisma.DbNull;
  return filter && (parseFilter(filter, SEGMENT_KEYS, 'filter') as Prisma.InputJsonObject);
}

async function addMembers(
  { db, workspace }: Context,
  segmentId: string,
  clientIds: string[] = [],
): Promise<void> {
  const clients = await db.client.findMany({
    where: { id: { in: clientIds }, workspaceId: workspace.id },
  });
  const known = byId(clients);
  const missing = clientIds.findIndex((clientId) => !known.has(clientId));
  if (missing >= 0) throw notFound(`addClientIds[${missing}]`, 'client');
  const data = clientIds.map((clientId) => ({ segmentId, clientId }));
  await db.segmentMember.createMany({ data, skipDuplicates: true });
}

export function createSegment(ctx: Context, input: z.input<typeof segmentInput>): Promise<Segment> {
  const { addClientIds, filter, ...fields } = parse(segmentInput, input);
  const data = { ...fields, filter: filterColumn(filter), workspaceId: ctx.workspace.id };
  return editAutomation(ctx, 'segment.created', async (tx) => {
    const segment = await tx.db.segment.create({ data }).catch(orTaken('name', data.name));
    await addMembers(tx, segment.id, addClientIds);
    return segment;
  });
}

export function updateSegment(
  ctx: Context,
  segmentId: string,
  input: z.input<typeof segmentChanges>,
): Promise<Segment> {
  const { addClientIds, removeClientIds = [], filter, ...fields } = parse(segmentChanges, input);
  const data = { ...fields, filter: filterColumn(filter) };
  return editAutomation(ctx, 'segment.updated', async (tx) => {
    const { id } = await requireSegment(tx, segmentId);
    await addMembers(tx, id, addClientIds);
    await tx.db.segmentMember.deleteMany({
      where: { segmentId: id, clientId: { in: removeClientIds } },
    });
    return tx.db.segment.update({ where: { id }, data }).catch(orTaken('name', data.name));
  });
}

/** Refused while an action targets it, as that action would then go to everyone. */
export function deleteSegment(ctx: Context, segmentId: string): Promise<Segment> {
  return editAutomation(ctx, 'segment.deleted', async (tx) => {
    const { id } = await requireSegment(tx, segmentId);
    const user = await tx.db.action.findFirst({
      where: { workspaceId: tx.workspace.id, segmentIds: { has: id } },
    });
    if (user)
      throw new WaypostError('IN_USE', `id: the action "${user.name}" targets it.`, {
        field: 'id',
      });
    return tx.db.segment.delete({ where: { id } });
  });
}
