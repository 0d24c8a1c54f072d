// Groups of orders that travel together, and messages to them.

import { z } from 'zod';
import { type Group, type GroupMessage, Prisma } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { email, id, line, parse, personal, phone, text } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';

export const groupInput = z
  .object({
    name: line().describe("The group's name."),
    contactName: personal().nullish().describe('Who speaks for it.'),
    contactEmail: email.nullish().describe('Where mail to the group contact goes.'),
    contactPhone: phone.nullish().describe('Where an SMS to the group contact goes.'),
  })
  .meta({ title: 'GroupInput' });

export const groupChanges = groupInput.partial().meta({ title: 'GroupChanges' });

export const groupMessageInput = z
  .object({
    subject: line().describe('Its heading.'),
    body: text()
      .min(1, 'must not be empty.')
      .describe("Plain text. It shows on the pages of the group's orders."),
  })
  .meta({ title: 'GroupMessageInput' });

export const groupMessageChanges = groupMessageInput
  .partial()
  .meta({ title: 'GroupMessageChanges' });

export const groupById = rowReader(({ db, workspace }, ids) =>
  db.group.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export const messagesOfGroup = childReader('groupId', ({ db }, ids) =>
  db.groupMessage.findMany({ where: { groupId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export async function requireGroup(ctx: Context, groupId: string, field = 'id'): Promise<Group> {
  const group = await groupById(ctx, parse(id, groupId, field));
  if (!group) throw notFound(field, 'group');
  return group;
}

export const GROUP_SORTS = sortsOf('Group', {
  NAME: ['sortName', 'text'],
});

export function listGroups({ db, workspace }: Context, page: PageRequest): Promise<Page<Group>> {
  const where = { workspaceId: workspace.id };
  return paginate(page, 'newestFirst', {
    sorts: GROUP_SORTS,
    read: (_, sliced) =>
      db.$queryRaw<Group[]>(
        sliced(Prisma.sql`
          SELECT *, fold(name) AS "sortName" FROM "Group" WHERE "workspaceId" = ${workspace.id}::uuid`),
      ),
    count: () => db.group.count({ where }),
  });
}

function saveGroup(ctx: Context, save: (tx: Context) => Promise<Group>): Promise<Group> {
  return transaction(ctx, async (tx) => {
    const group = await save(tx);
    await emit(tx, 'GROUP_CHANGED', { groupId: group.id });
    return group;
  });
}

export function createGroup(ctx: Context, input: z.input<typeof groupInput>): Promise<Group> {
  const data = { ...parse(groupInput, input), workspaceId: ctx.workspace.id };
  return saveGroup(ctx, ({ db }) => db.group.create({ data }));
}

export async function updateGroup(
  ctx: Context,
  groupId: string,
  input: z.input<typeof groupChanges>,
): Promise<Group> {
  const data = parse(groupChanges, input);
  const { id } = await requireGroup(ctx, groupId);
  return saveGroup(ctx, ({ db }) => db.group.update({ where: { id }, data }));
}

function saveMessage(
  ctx: Context,
  event: 'GROUP_MESSAGE_CREATED' | 'GROUP_MESSAGE_UPDATED',
  save: (tx: Context) => Promise<GroupMessage>,
): Promise<GroupMessage> {
  return transaction(ctx, async (tx) => {
    const message = await save(tx);
    const { id: groupMessageId, groupId, subject, body } = message;
    await emit(tx, event, { groupId, groupMessageId, subject, body });
    return message;
  });
}

export async function createGroupMessage(
  ctx: Context,
  groupId: string,
  input: z.input<typeof groupMessageInput>,
): Promise<GroupMessage> {
  const fields = parse(groupMessageInput, input);
  const group = await requireGroup(ctx, groupId, 'groupId');
  const data = {
    ...fields,
    groupId: group.id,
    createdAt: ctx.clock.now(),
    updatedAt: ctx.clock.now(),
  };
  return saveMessage(ctx, 'GROUP_MESSAGE_CREATED', ({ db }) => db.groupMessage.create({ data }));
}

export async function updateGroupMessage(
  ctx: Context,
  messageId: string,
  input: z.input<typeof groupMessageChanges>,
): Promise<GroupMessage> {
  const data = { ...parse(groupMessageChanges, input), updatedAt: ctx.clock.now() };
  const where = { id: parse(id, messageId, 'id'), group: { workspaceId: ctx.workspace.id } };
  if (!(await ctx.db.groupMessage.findUnique({ where }))) throw notFound('id', 'group message');
  return saveMessage(ctx, 'GROUP_MESSAGE_UPDATED', ({ db }) =>
    db.groupMessage.update({ where, data }),
  );
}
