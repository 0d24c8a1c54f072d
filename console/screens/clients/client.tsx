import { Radio, Stack } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { read, send, useData, usePart } from '../../api/data.ts';
import { graphql, type Input, type ResultOf } from '../../api/graphql.ts';
import { may } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import { download } from '../../kit/files.ts';
import { day, localOf, nameOf } from '../../kit/format.ts';
import { NOTE, Notes } from '../../kit/notes.tsx';
import { Card, Columns, Facts, Page, Small } from '../../kit/page.tsx';
import { Empty } from '../../kit/states.tsx';
import { OrderTable } from '../orders/order-table.tsx';
import { CONTACT_FIELDS } from './contact-fields.ts';

const CLIENT = graphql(
  `query Client($id: ID!) {
    client(id: $id) {
      id firstName lastName companyName email hasEmail otherEmails phone address country uniqueId createdAt
      marketingConsent { agreed at } segments { name } notes { ...Note }
    }
  }`,
  [NOTE],
);
const OTHERS = graphql(`
  query OtherClients($search: String!) { clients(search: $search, first: 8) { nodes { id firstName lastName email hasEmail phone } } }
`);
const UPDATE = graphql(
  `mutation UpdateClient($id: ID!, $input: ClientRecordChanges!) { updateClient(id: $id, input: $input) { id } }`,
);
const MERGE = graphql(
  `mutation Merge($input: MergeClientsInput!) { mergeClients(input: $input) { id } }`,
);
const CONSENT = graphql(`
  mutation Consent($id: ID!, $agreed: Boolean!) { setMarketingConsent(id: $id, input: { agreed: $agreed }) { id } }
`);
const EXPORT = graphql(`query ExportPerson($email: String!) { exportPersonalData(email: $email) }`);
const ERASE = graphql(
  `mutation Erase($email: String!) { erasePersonalData(email: $email) { orders } }`,
);

type Client = NonNullable<ResultOf<typeof CLIENT>['client']>;

function edit(client: Client): void {
  ask<Input<'ClientRecordInput'>>({
    title: 'Edit the client',
    says: 'Their orders keep the details that they were made with.',
    fields: [
      ...CONTACT_FIELDS.map((it) =>
        it.name === 'email' ? { ...it, required: client.hasEmail } : it,
      ),
      { name: 'companyName', label: 'Company' },
    ],
    initial: { ...client, email: client.hasEmail ? client.email : '' },
    button: 'Save',
    submit: (_, { changed }) => send(UPDATE, { id: client.id, input: changed }),
  });
}

function Duplicates(props: {
  of: Client;
  search: string;
  chosen?: string;
  choose(id: string): void;
}): ReactNode {
  const [search] = useDebouncedValue(props.search, 200);
  const found = usePart(OTHERS, { search }).data?.clients.nodes.filter(
    ({ id }) => id !== props.of.id,
  );
  if (found?.length === 0) return <Small>No other client fits.</Small>;
  return (
    <Radio.Group label="The duplicate" value={props.chosen ?? null} onChange={props.choose}>
      <Stack gap="xs" mt={6}>
        {found?.map((it) => (
          <Radio
            key={it.id}
            value={it.id}
            label={[nameOf(it), it.hasEmail && it.email, it.phone].filter(Boolean).join(' · ')}
          />
        ))}
      </Stack>
    </Radio.Group>
  );
}

function merge(client: Client): void {
  ask<{ search: string; duplicateId?: string }>({
    title: 'Merge a duplicate into this client',
    says: `The duplicate's orders, notes and address go to ${nameOf(client)}, and the duplicate is gone. This cannot be undone.`,
    fields: [{ name: 'search', label: 'Find it by name, email or phone', required: true }],
    initial: { search: client.lastName },
    preview: (values, keep) =>
      values && (
        <Duplicates
          of={client}
          search={values.search}
          chosen={values.duplicateId}
          choose={(duplicateId) => keep({ duplicateId })}
        />
      ),
    button: 'Merge',
    isDanger: true,
    done: 'The two are one client now.',
    async submit({ duplicateId }) {
      if (!duplicateId) throw new Error('Choose the duplicate.');
      await send(MERGE, { input: { clientId: client.id, duplicateId } });
    },
  });
}

function erase({ email }: Client): void {
  ask({
    title: 'Erase their personal data',
    says: 'Their name and details are removed from every order, message and note. Amounts and invoices stay. This cannot be undone.',
    button: 'Erase',
    isDanger: true,
    done: 'Their data has been erased.',
    submit: () => send(ERASE, { email }),
  });
}

async function exportData({ email }: Client): Promise<void> {
  const { exportPersonalData } = await read(EXPORT, { email });
  download('personal-data.json', JSON.stringify(exportPersonalData, null, 2), 'application/json');
}

export function ClientScreen(): ReactNode {
  const { id = '' } = useParams();
  const { client } = useData(CLIENT, { id });
  if (!client)
    return (
      <Page title="Not found">
        <Empty title="There is no such client">They may have been merged into another.</Empty>
      </Page>
    );
  const { marketingConsent: consent } = client;
  const aside = (
    <>
      <Card
        title="Details"
        actions={[{ label: 'Edit', needs: 'manageClients', run: () => edit(client) }]}
      >
        <Facts
          of={[
            ['Email', client.hasEmail ? client.email : 'None'],
            ['Also', client.otherEmails.join(', ')],
            ['Phone', client.phone],
            ['Company', client.companyName],
            ['Address', [client.address, client.country].filter(Boolean).join(', ')],
            ['Id', client.uniqueId],
            ['Segments', client.segments.map(({ name }) => name).join(', ')],
            [
              'Marketing',
              consent
                ? `${consent.agreed ? 'Agreed' : 'Refused'} on ${day(localOf(consent.at))}`
                : 'Not asked',
            ],
          ]}
        />
      </Card>
      <Notes notes={client.notes} on={{ clientId: id }} />
    </>
  );
  return (
    <Page
      title={nameOf(client)}
      about={`A client since ${day(localOf(client.createdAt))}`}
      back={['Clients', '/clients']}
      more={[
        { label: 'Merge a duplicate', needs: 'manageClients', run: () => merge(client) },
        {
          label: consent?.agreed ? 'Withdraw marketing consent' : 'Record marketing consent',
          needs: 'manageClients',
          when: client.hasEmail,
          run: () => send(CONSENT, { id, agreed: !consent?.agreed }),
        },
        { label: 'Export their data', needs: 'managePersonalData', run: () => exportData(client) },
        {
          label: 'Erase their data',
          needs: 'managePersonalData',
          isDanger: true,
          run: () => erase(client),
        },
      ]}
    >
      <Columns aside={aside}>
        {may('viewOrders') && (
          <Card title="Orders">
            <OrderTable filter={{ clientId: id }} empty={['No orders yet']} isBrief />
          </Card>
        )}
      </Columns>
    </Page>
  );
}
