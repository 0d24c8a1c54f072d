import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { read, send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import { download } from '../../kit/files.ts';
import { useFilters } from '../../kit/filters.tsx';
import { day, localOf, nameOf } from '../../kit/format.ts';
import { Card, Page, Small, To } from '../../kit/page.tsx';
import { PagedTable } from '../../kit/table.tsx';
import { CONTACT_FIELDS } from './contact-fields.ts';

const CLIENTS = graphql(`
  query Clients($search: String, $after: String) {
    page: clients(search: $search, first: 30, after: $after) {
      nodes { id firstName lastName companyName email hasEmail phone country createdAt }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const CREATE = graphql(
  `mutation CreateClient($input: ClientRecordInput!) { createClient(input: $input) { id } }`,
);
const EXPORT = graphql(`query ExportClients { exportClients }`);

export function Clients(): ReactNode {
  const [, go] = useLocation();
  const [{ search }, filters] = useFilters([{ name: 'search', label: 'Name, email or phone' }]);
  const add = (): void =>
    ask<Input<'ClientRecordInput'>>({
      title: 'Add a client',
      fields: [...CONTACT_FIELDS, { name: 'companyName', label: 'Company' }],
      button: 'Add',
      submit: async (input) => go(`/clients/${(await send(CREATE, { input })).createClient.id}`),
    });
  return (
    <Page
      title="Clients"
      actions={[
        {
          label: 'Export',
          needs: 'manageClients',
          run: async () => download('clients.csv', (await read(EXPORT)).exportClients, 'text/csv'),
        },
        { label: 'Add a client', needs: 'manageClients', isPrimary: true, run: add },
      ]}
    >
      {filters}
      <Card>
        <PagedTable
          query={CLIENTS}
          variables={{ search }}
          empty={
            search ? ['No client fits'] : ['No clients yet', 'Everyone who books becomes one.']
          }
          columns={[
            {
              title: 'Name',
              cell: (it) => (
                <>
                  <To href={`/clients/${it.id}`}>{nameOf(it)}</To>
                  <Small>{it.companyName}</Small>
                </>
              ),
            },
            {
              title: 'Email',
              cell: (it) => <span className="typed">{it.hasEmail && it.email}</span>,
            },
            { title: 'Phone', isMinor: true, cell: (it) => it.phone },
            { title: 'Country', isMinor: true, cell: (it) => it.country },
            {
              title: 'Since',
              isNumber: true,
              isMinor: true,
              cell: (it) => day(localOf(it.createdAt)),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
