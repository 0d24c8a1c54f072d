import { z } from 'zod';
import { newPublicToken } from '../../../platform/crypto.ts';
import type { Resource } from '../../../platform/database/client.ts';
import { orTaken } from '../../../platform/database/faults.ts';
import { invalid } from '../../../platform/errors.ts';
import { code, day, id, integer, line, list, parse } from '../../../platform/input.ts';
import { requireUser } from '../../accounts/find-users.ts';
import type { Context } from '../../context/context.ts';
import { editCatalog } from '../edit-catalog.ts';
import { editRecord, setArchived } from '../records.ts';
import { weekday } from '../recurrence.ts';
import { keepingResources } from './follow-edit.ts';

const daysOff = z
  .object({
    from: day.describe('The first day.'),
    to: day.optional().describe('The last. Default: the first.'),
  })
  .refine(({ from, to = from }) => from <= to, { path: ['to'], error: 'is before from.' })
  .overwrite(({ from, to = from }) => ({ from, to }))
  .meta({ title: 'DaysOffInput' });

export const resourceInput = z
  .object({
    name: line().describe('Unique in the workspace.'),
    kind: code.describe('A word of your own, such as GUIDE, MINIBUS or BOAT.'),
    skills: list(code, 50).optional().describe('Words of your own, such as GERMAN or 4X4.'),
    seats: integer(1).nullish().describe('How many travellers it takes. Left out: any number.'),
    daysOff: list(daysOff, 1000)
      .optional()
      .describe('When it is away. A change replaces them all.'),
    weekdaysOff: list(weekday, 7).optional().describe('When it is away every week.'),
    userId: id.nullish().describe('The member of staff who it is.'),
  })
  .meta({ title: 'ResourceInput' });

export const resourceChanges = resourceInput.partial().meta({ title: 'ResourceChanges' });

async function checkUser(tx: Context, userId?: string | null): Promise<void> {
  if (userId && (await requireUser(tx, userId)).roles.length === 0)
    throw invalid('userId', 'is not a member of staff.');
}

export function createResource(
  ctx: Context,
  input: z.input<typeof resourceInput>,
): Promise<Resource> {
  const fields = parse(resourceInput, input);
  const data = { ...fields, workspaceId: ctx.workspace.id, feedToken: newPublicToken() };
  return editCatalog(ctx, 'resource.created', async (tx) => {
    await checkUser(tx, data.userId);
    return keepingResources(tx, () =>
      tx.db.resource.create({ data }).catch(orTaken('name', data.name)),
    );
  });
}

/** Whoever was this resource before loses its calendar. */
export function updateResource(
  ctx: Context,
  resourceId: string,
  input: z.input<typeof resourceChanges>,
): Promise<Resource> {
  const changes = parse(resourceChanges, input);
  return editRecord(ctx, 'resource', resourceId, async (tx, { id, userId }) => {
    await checkUser(tx, changes.userId);
    const isHandedOn = userId && changes.userId !== undefined && changes.userId !== userId;
    const data = { ...changes, feedToken: isHandedOn ? newPublicToken() : undefined };
    return keepingResources(tx, () =>
      tx.db.resource.update({ where: { id }, data }).catch(orTaken('name', data.name)),
    );
  });
}

export function archiveResource(
  ctx: Context,
  resourceId: string,
  archived: boolean,
): Promise<Resource> {
  return editCatalog(ctx, 'resource.updated', (tx) =>
    keepingResources(tx, () => setArchived(tx, 'resource', resourceId, archived)),
  );
}

/** The old address stops working. */
export function renewCalendarUrl(ctx: Context, resourceId: string): Promise<Resource> {
  return editRecord(ctx, 'resource', resourceId, ({ db }, { id }) =>
    db.resource.update({ where: { id }, data: { feedToken: newPublicToken() } }),
  );
}
