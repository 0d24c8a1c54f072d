// Staff, and the roles that say what they may do.
import type { ReactNode } from 'react';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import type { Option } from '../../kit/field.tsx';
import { count, inWords, nameOf } from '../../kit/format.ts';
import { Card, Page, Small } from '../../kit/page.tsx';
import { PagedTable, Table } from '../../kit/table.tsx';

const STAFF = graphql(`
  query Staff($after: String) {
    page: users(onlyStaff: true, after: $after) {
      nodes { id email firstName lastName roles }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const ROLES = graphql(
  `query Roles { roles { name builtIn permissions } permissions { name description } }`,
);
const INVITE = graphql(
  `mutation Invite($input: InvitationInput!) { enrollUser(input: $input) { id } }`,
);
const SET_ROLES = graphql(
  `mutation SetRoles($userId: ID!, $roles: [String!]!) { setRoles(userId: $userId, roles: $roles) { id } }`,
);
const REMOVE = graphql(`mutation RemoveUser($userId: ID!) { removeUser(userId: $userId) { id } }`);
const CREATE_ROLE = graphql(
  `mutation CreateRole($input: RoleInput!) { createRole(input: $input) { name } }`,
);
const UPDATE_ROLE = graphql(
  `mutation UpdateRole($input: RoleInput!) { updateRole(input: $input) { name } }`,
);
const DELETE_ROLE = graphql(
  `mutation DeleteRole($name: String!) { deleteRole(name: $name) { name } }`,
);

type Roles = ResultOf<typeof ROLES>;
type User = ResultOf<typeof STAFF>['page']['nodes'][number];

const STAFF_ROLES: Record<string, string> = {
  ADMIN: 'Everything, also settings and refunds',
  AGENT: 'Bookings, payments and clients',
  GUIDE: 'Manifests and check-in',
};

function invite(options: Option[]): void {
  ask<Input<'InvitationInput'>>({
    title: 'Invite someone',
    says: 'They get a mail with a link by which to choose a password.',
    fields: [
      { name: 'email', label: 'Email', kind: 'email', required: true },
      { name: 'firstName', label: 'First name', isHalf: true },
      { name: 'lastName', label: 'Last name', isHalf: true },
      { name: 'roles', label: 'Roles', kind: 'several', options },
    ],
    initial: { roles: ['AGENT'] },
    button: 'Invite',
    done: 'The invitation is on its way.',
    submit: (input) => send(INVITE, { input }),
  });
}

function setRoles(user: User, options: Option[]): void {
  ask<{ roles: string[] }>({
    title: `Roles of ${user.email}`,
    fields: [{ name: 'roles', label: 'Roles', kind: 'several', options }],
    initial: user,
    button: 'Save',
    submit: ({ roles }) => send(SET_ROLES, { userId: user.id, roles }),
  });
}

function remove({ id: userId, email }: User): void {
  const says = 'They are logged out, and their account is gone. What they did stays on record.';
  ask({
    title: `Remove ${email}`,
    says,
    button: 'Remove',
    isDanger: true,
    submit: () => send(REMOVE, { userId }),
  });
}

function editRole({ permissions }: Roles, role?: Roles['roles'][number]): void {
  ask<Input<'RoleInput'>>({
    title: role ? `Edit ${role.name}` : 'Add a role',
    says: role && 'Those who have it are logged out.',
    fields: [
      {
        name: 'name',
        label: 'Name',
        required: true,
        when: !role,
        help: 'One word, such as ACCOUNTANT.',
      },
      {
        name: 'permissions',
        label: 'May',
        kind: 'several',
        options: permissions.map((it) => [it.name, it.description]),
      },
    ],
    initial: role ?? { permissions: ['browse'] },
    button: 'Save',
    submit: (input) =>
      role
        ? send(UPDATE_ROLE, { input: { ...input, name: role.name } })
        : send(CREATE_ROLE, { input }),
  });
}

function deleteRole(name: string): void {
  ask({
    title: `Delete ${name}`,
    says: 'It cannot be brought back.',
    button: 'Delete',
    isDanger: true,
    submit: () => send(DELETE_ROLE, { name }),
  });
}

export function Users(): ReactNode {
  const all = useData(ROLES);
  const roles = all.roles.filter(({ name, builtIn }) => !builtIn || name in STAFF_ROLES);
  const options = roles.map(({ name }): Option => [name, inWords(name)]);
  return (
    <Page
      title="Staff"
      actions={[{ label: 'Invite someone', isPrimary: true, run: () => invite(options) }]}
    >
      <Card>
        <PagedTable
          query={STAFF}
          variables={{}}
          empty={['No staff yet', 'Invite an administrator first.']}
          columns={[
            {
              title: 'Name',
              cell: (it) => (
                <>
                  {nameOf(it)}
                  <Small>{it.email}</Small>
                </>
              ),
            },
            { title: 'Roles', cell: (it) => it.roles.map(inWords).join(', ') },
          ]}
          menu={{
            nameOf: (it) => it.email ?? '',
            actionsOf: (it) => [
              { label: 'Change roles', run: () => setRoles(it, options) },
              { label: 'Remove', isDanger: true, run: () => remove(it) },
            ],
          }}
        />
      </Card>
      <Card title="Roles" actions={[{ label: 'Add a role', run: () => editRole(all) }]}>
        <Table
          rows={roles}
          empty={['No roles']}
          columns={[
            { title: 'Role', cell: (it) => inWords(it.name) },
            {
              title: 'May do',
              cell: (it) => STAFF_ROLES[it.name] ?? count(it.permissions.length, 'thing'),
            },
          ]}
          menu={{
            nameOf: (it) => it.name,
            actionsOf: (it) => [
              { label: 'Edit', when: !it.builtIn, run: () => editRole(all, it) },
              {
                label: 'Delete',
                when: !it.builtIn,
                isDanger: true,
                run: () => deleteRole(it.name),
              },
            ],
          }}
        />
      </Card>
    </Page>
  );
}
