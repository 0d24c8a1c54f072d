import { Button, Code, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';
import { ask, closeDialog, show } from '../../kit/ask.tsx';
import { day, inWords, localOf } from '../../kit/format.ts';
import { Card, Page, Small } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { Table } from '../../kit/table.tsx';
import { named } from '../choices.ts';

const KEYS = graphql(`
  query Keys($manageCatalog: Boolean = false) {
    apiKeys { id name role environment lastCharacters createdAt revokedAt partner { name } }
    partners @include(if: $manageCatalog) { id name }
  }
`);
const CREATE = graphql(
  `mutation CreateKey($input: ApiKeyInput!) { createApiKey(input: $input) { key } }`,
);
const REVOKE = graphql(`mutation RevokeKey($id: ID!) { revokeApiKey(id: $id) { id } }`);

function showKey(key: string): void {
  show(
    'Your new key',
    <Stack>
      <Text size="sm">Copy it now. It is not shown again.</Text>
      <Code p="sm" className="typed" style={{ userSelect: 'all' }}>
        {key}
      </Code>
      <Button onClick={closeDialog}>I have copied it</Button>
    </Stack>,
  );
}

function create({ partners }: ResultOf<typeof KEYS>): void {
  ask<Input<'ApiKeyInput'>>({
    title: 'Make a key',
    fields: ({ role }) => [
      { name: 'name', label: 'Name', required: true },
      {
        name: 'role',
        label: 'For',
        required: true,
        options: [
          ['WEBSITE', 'A booking site, whose guests pay first'],
          ['PARTNER', 'A partner'],
          ['INTEGRATION', 'A system that sends events'],
          ['AGENT', "A script with an agent's rights"],
          ['ADMIN', 'A script with all rights'],
        ],
      },
      {
        name: 'partnerId',
        label: 'Partner',
        required: true,
        options: named(partners),
        when: role === 'PARTNER',
      },
      {
        name: 'environment',
        label: 'Its orders are',
        required: true,
        options: [
          ['LIVE', 'Real'],
          ['SANDBOX', 'Tests, which hold no places'],
        ],
      },
    ],
    initial: { role: 'WEBSITE', environment: 'LIVE' },
    button: 'Make the key',
    submit: async (input) => showKey((await send(CREATE, { input })).createApiKey.key),
  });
}

function revoke(id: string, name: string): void {
  const says = 'Whatever uses it stops working at once. This cannot be undone.';
  ask({
    title: `Revoke ${name}`,
    says,
    button: 'Revoke',
    isDanger: true,
    submit: () => send(REVOKE, { id }),
  });
}

export function Keys(): ReactNode {
  const data = useData(KEYS);
  return (
    <Page
      title="API keys"
      about="For sites, partners and scripts."
      actions={[{ label: 'Make a key', isPrimary: true, run: () => create(data) }]}
    >
      <Card>
        <Table
          rows={data.apiKeys}
          empty={['No keys yet']}
          columns={[
            {
              title: 'Name',
              cell: (it) => (
                <>
                  {it.name} {it.environment === 'SANDBOX' && <Tag>Test</Tag>}{' '}
                  {it.revokedAt && <Tag tone="bad">Revoked</Tag>}
                  <Small>…{it.lastCharacters}</Small>
                </>
              ),
            },
            { title: 'Role', cell: (it) => it.partner?.name ?? inWords(it.role) },
            { title: 'Made', isNumber: true, cell: (it) => day(localOf(it.createdAt)) },
          ]}
          menu={{
            nameOf: (it) => it.name,
            actionsOf: (it) => [
              {
                label: 'Revoke',
                when: !it.revokedAt,
                isDanger: true,
                run: () => revoke(it.id, it.name),
              },
            ],
          }}
        />
      </Card>
    </Page>
  );
}
