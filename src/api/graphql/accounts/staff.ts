import { listUsers, USER_SORTS } from '../../../domain/accounts/find-users.ts';
import {
  createRole,
  deleteRole,
  listRoles,
  permission,
  type RoleView,
  roleInput,
  updateRole,
} from '../../../domain/accounts/roles.ts';
import { enrollUser, invitation, removeUser, setRoles } from '../../../domain/accounts/users.ts';
import { PERMISSIONS } from '../../../domain/context/permissions.ts';
import { idArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Permission, User } from './user.ts';

const Role = builder.objectRef<RoleView>('Role').implement({
  description: 'A named set of permissions, for users and API keys.',
  fields: (t) => ({
    ...columns(t, {
      name: ['String!', 'Its name.'],
      builtIn: ['Boolean!', 'Whether every workspace has it.'],
    }),
    permissions: t.field({
      type: [Permission],
      description: 'What it allows.',
      resolve: (it) => it.permissions.map((name) => permission.parse(name)),
    }),
  }),
});

const PermissionInfo = builder
  .objectRef<{ name: string; description: string }>('PermissionInfo')
  .implement({
    description: 'A permission, explained.',
    fields: (t) =>
      columns(t, { name: ['String!', 'Its name.'], description: ['String!', 'What it allows.'] }),
  });

const UserConnection = connectionOf(User);

builder.queryFields((t) => ({
  users: t.field({
    type: UserConnection,
    description: "The workspace's accounts, newest first.",
    permission: 'manageUsers',
    args: {
      onlyStaff: t.arg.boolean({ description: 'Only those with a role.' }),
      sort: sortArg(t, USER_SORTS),
      ...pageArgs(t),
    },
    resolve: (_, { onlyStaff, ...page }, ctx) => listUsers(ctx, onlyStaff ?? false, page),
  }),
  roles: t.field({
    type: [Role],
    description: "The built-in roles, and the workspace's own.",
    permission: 'manageUsers',
    resolve: (_, __, ctx) => listRoles(ctx),
  }),
  permissions: t.field({
    type: [PermissionInfo],
    description: 'What roles can be made of.',
    permission: 'manageUsers',
    resolve: () =>
      Object.entries(PERMISSIONS).map(([name, description]) => ({ name, description })),
  }),
}));

mutationsOf(User, 'manageUsers').withInput(
  'enrollUser',
  'Invites someone by mail, or invites them again.',
  invitation,
  (ctx, input) => enrollUser(ctx, input),
);

mutationsOf(Role, 'manageUsers')
  .withInput('createRole', 'Makes a role.', roleInput, createRole)
  .withInput(
    'updateRole',
    "Replaces a role's permissions, and logs out those who have it.",
    roleInput,
    updateRole,
  );

builder.mutationFields((t) => ({
  setRoles: t.field({
    type: User,
    description:
      "Replaces a user's roles, and logs them out. You must hold all that they had and get.",
    permission: 'manageUsers',
    args: {
      userId: idArg(t, 'The user.'),
      roles: t.arg.stringList({ required: true, description: 'Empty: a customer.' }),
    },
    resolve: (_, { userId, roles }, ctx) => setRoles(ctx, userId, roles),
  }),
  removeUser: t.field({
    type: User,
    description: 'Closes an account. Its orders stay.',
    permission: 'manageUsers',
    args: { userId: idArg(t, 'The user.') },
    resolve: (_, { userId }, ctx) => removeUser(ctx, userId),
  }),
  deleteRole: t.field({
    type: Role,
    description: 'Deletes a role that nobody has.',
    permission: 'manageUsers',
    args: { name: t.arg.string({ required: true, description: "The role's name." }) },
    resolve: (_, { name }, ctx) => deleteRole(ctx, name),
  }),
}));
