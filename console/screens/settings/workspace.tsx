import { Box, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { readSession, session } from '../../api/session.ts';
import { Form } from '../../kit/form.tsx';
import { Card, Page } from '../../kit/page.tsx';
import { tell } from '../../kit/problem.ts';
import { LANGUAGES, timeZones } from '../choices.ts';

const SETTINGS = graphql(`
  query Settings {
    workspace {
      slug currency name email timeZone language country address taxId invoiceNote autoInvoice
      holdMinutes depositPercent depositDayCount termsAndConditions
    }
  }
`);
const UPDATE = graphql(
  `mutation UpdateWorkspace($input: WorkspaceChanges!) { updateWorkspace(input: $input) { id } }`,
);

async function save(input: Input<'WorkspaceChanges'>): Promise<void> {
  await send(UPDATE, { input });
  session.set(await readSession());
  tell('Saved.');
}

export function WorkspaceSettings(): ReactNode {
  const { workspace } = useData(SETTINGS);
  return (
    <Stack maw={760}>
      <Page
        title="Workspace"
        about={`Its short name is ${workspace.slug}, and its currency ${workspace.currency}.`}
      >
        <Card>
          <Box p="md">
            <Form<Input<'WorkspaceChanges'>>
              fields={[
                { name: 'name', label: 'Name', required: true, isHalf: true },
                {
                  name: 'email',
                  label: 'Email',
                  kind: 'email',
                  required: true,
                  isHalf: true,
                  help: 'Guests write to it, and mail comes from it.',
                },
                {
                  name: 'timeZone',
                  label: 'Time zone',
                  required: true,
                  isHalf: true,
                  options: timeZones(),
                },
                {
                  name: 'language',
                  label: 'Language',
                  required: true,
                  isHalf: true,
                  options: LANGUAGES,
                },
                { name: 'address', label: 'Postal address' },
                { name: 'country', label: 'Country', isHalf: true },
                { name: 'taxId', label: 'Tax number', isHalf: true },
                {
                  name: 'invoiceNote',
                  label: 'Note on every invoice',
                  help: 'Such as your bank account.',
                },
                { name: 'autoInvoice', label: 'Issue invoices by themselves', kind: 'toggle' },
                {
                  name: 'holdMinutes',
                  label: 'Minutes to pay in',
                  kind: 'number',
                  required: true,
                  isThird: true,
                },
                {
                  name: 'depositPercent',
                  label: 'Deposit in percent',
                  kind: 'amount',
                  isThird: true,
                },
                {
                  name: 'depositDayCount',
                  label: 'Balance due, days before',
                  kind: 'number',
                  isThird: true,
                },
                { name: 'termsAndConditions', label: 'Terms and conditions', kind: 'long' },
              ]}
              initial={workspace}
              button="Save"
              submit={(_, { changed }) => save(changed)}
            />
          </Box>
        </Card>
      </Page>
    </Stack>
  );
}
