import {
  createGroup,
  createGroupMessage,
  GROUP_SORTS,
  groupById,
  groupChanges,
  groupInput,
  groupMessageChanges,
  groupMessageInput,
  listGroups,
  messagesOfGroup,
  requireGroup,
  updateGroup,
  updateGroupMessage,
} from '../../../domain/clients/groups.ts';
import { hidesEmails } from '../../../domain/orders/hidden-emails.ts';
import type * as Row from '../../../platform/database/client.ts';
import { idArg, inputArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

const GroupMessage = builder.objectRef<Row.GroupMessage>('GroupMessage').implement({
  description: "A message to a group. It shows on its orders' pages, and actions can send it.",
  fields: (t) =>
    columns(t, {
      id: ['ID!', "The message's id."],
      subject: ['String!', 'Its heading.'],
      body: ['String!', 'Its text.'],
      createdAt: ['DateTime!', 'When it was written.'],
      updatedAt: ['DateTime!', 'When it was last changed.'],
    }),
});

export const Group = builder.objectRef<Row.Group>('Group').implement({
  description: 'Orders that travel together.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The group's id."],
      name: ['String!', 'Its name.'],
      contactName: ['String', 'Who speaks for it.'],
      contactPhone: ['String', "The contact's number."],
    }),
    contactEmail: t.string({
      nullable: true,
      description: "The contact's address. Null for staff without viewEmails.",
      resolve: ({ contactEmail }, _, ctx) => (hidesEmails(ctx) ? null : contactEmail),
    }),
    messages: t.field({
      type: [GroupMessage],
      description: 'Oldest first.',
      resolve: ({ id }, _, ctx) => messagesOfGroup(ctx, id),
    }),
  }),
});

const GroupConnection = connectionOf(Group);

builder.objectField(Order, 'group', (t) =>
  t.field({
    type: Group,
    nullable: true,
    description: 'For staff: the group that it travels with.',
    permission: 'viewOrders',
    resolve: ({ groupId }, _, ctx) => (groupId ? groupById(ctx, groupId) : null),
  }),
);

builder.queryFields((t) => ({
  groups: t.field({
    type: GroupConnection,
    description: "The workspace's groups, newest first.",
    permission: 'viewOrders',
    args: { sort: sortArg(t, GROUP_SORTS), ...pageArgs(t) },
    resolve: (_, page, ctx) => listGroups(ctx, page),
  }),
  group: t.field({
    type: Group,
    description: 'One group.',
    permission: 'viewOrders',
    args: { id: idArg(t, 'The group.') },
    resolve: (_, { id }, ctx) => requireGroup(ctx, id),
  }),
}));

mutationsOf(Group, 'manageOrders')
  .withInput(
    'createGroup',
    'Makes a group. Orders join it by their `groupId`.',
    groupInput,
    createGroup,
  )
  .withBoth('updateGroup', 'Changes a group.', 'group', groupChanges, updateGroup);

mutationsOf(GroupMessage, 'manageOrders').withBoth(
  'updateGroupMessage',
  'Changes a message.',
  'message',
  groupMessageChanges,
  updateGroupMessage,
);

builder.mutationField('createGroupMessage', (t) =>
  t.field({
    type: GroupMessage,
    description: 'Writes to a group.',
    permission: 'manageOrders',
    args: { groupId: idArg(t, 'The group.'), input: inputArg(t, groupMessageInput) },
    resolve: (_, { groupId, input }, ctx) => createGroupMessage(ctx, groupId, input),
  }),
);
