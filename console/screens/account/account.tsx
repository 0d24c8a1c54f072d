import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, useData } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { addPasskey, hasPasskeys } from '../../api/passkeys.ts';
import { ask } from '../../kit/ask.tsx';
import { inWords, moment, nameOf } from '../../kit/format.ts';
import { Card, Facts, Page } from '../../kit/page.tsx';
import { Table } from '../../kit/table.tsx';
import { addWorkspace } from './new-workspace.ts';

const ACCOUNT = graphql(
  `query Account { me { email firstName lastName roles passkeys { id name lastUsedAt } } }`,
);
const RENAME = graphql(
  `mutation Rename($input: ProfileChanges!) { updateProfile(input: $input) { id } }`,
);
const PASSWORD = graphql(`
  mutation ChangePassword($oldPassword: String!, $newPassword: String!) {
    changePassword(oldPassword: $oldPassword, newPassword: $newPassword) { expiresAt }
  }
`);
const REMOVE = graphql(`mutation RemovePasskey($id: ID!) { removePasskey(id: $id) { id } }`);

type Name = { firstName: string | null; lastName: string | null };

function rename(initial: Name): void {
  ask<Name>({
    title: 'Your name',
    fields: [
      { name: 'firstName', label: 'First name', isHalf: true },
      { name: 'lastName', label: 'Last name', isHalf: true },
    ],
    initial,
    button: 'Save',
    submit: (_, { changed }) => send(RENAME, { input: changed }),
  });
}

function changePassword(): void {
  ask<{ oldPassword: string; newPassword: string }>({
    title: 'Change your password',
    says: 'This logs you out everywhere else.',
    fields: [
      {
        name: 'oldPassword',
        label: 'Present password',
        kind: 'password',
        required: true,
        autoComplete: 'current-password',
      },
      {
        name: 'newPassword',
        label: 'New password',
        kind: 'password',
        required: true,
        autoComplete: 'new-password',
      },
    ],
    button: 'Change it',
    done: 'Your password has been changed.',
    submit: (values) => send(PASSWORD, values),
  });
}

function add(): void {
  ask<{ name: string }>({
    title: 'Add a passkey',
    fields: [{ name: 'name', label: 'Name', required: true, help: 'Such as "Office laptop".' }],
    button: 'Add',
    submit: ({ name }) => addPasskey(name),
  });
}

function remove(id: string, name: string): void {
  ask({
    title: `Remove ${name}`,
    says: 'You can no longer log in with it.',
    button: 'Remove',
    isDanger: true,
    submit: () => send(REMOVE, { id }),
  });
}

export function Account(): ReactNode {
  const { me } = useData(ACCOUNT);
  if (!me) return null;
  return (
    <Stack maw={640}>
      <Page
        title="Your account"
        actions={[
          {
            label: 'Add a workspace',
            isPrimary: true,
            when: me.roles.includes('SERVER_ADMIN'),
            run: addWorkspace,
          },
        ]}
      >
        <Card
          title="You"
          actions={[
            { label: 'Edit', run: () => rename(me) },
            { label: 'Change the password', run: changePassword },
          ]}
        >
          <Facts
            of={[
              ['Name', nameOf(me)],
              ['Email', me.email],
              ['Roles', me.roles.map(inWords).join(', ') || 'None. Ask an administrator for one.'],
            ]}
          />
        </Card>
        <Card title="Passkeys" actions={[{ label: 'Add a passkey', when: hasPasskeys, run: add }]}>
          <Table
            rows={me.passkeys ?? []}
            empty={[
              'No passkeys',
              hasPasskeys
                ? 'With one, you log in by fingerprint, face or PIN.'
                : 'They need HTTPS, and a host name in the address.',
            ]}
            columns={[
              { title: 'Name', cell: (it) => it.name },
              {
                title: 'Last used',
                cell: (it) => (it.lastUsedAt ? moment(it.lastUsedAt) : 'Never'),
              },
            ]}
            menu={{
              nameOf: (it) => it.name,
              actionsOf: ({ id, name }) => [
                { label: 'Remove', isDanger: true, run: () => remove(id, name) },
              ],
            }}
          />
        </Card>
      </Page>
    </Stack>
  );
}
