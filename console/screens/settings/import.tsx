// Moving in: choose a file, see how it was understood, mend the mapping, and import it.
import { Alert, Checkbox, Group, Stack } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { read, send } from '../../api/data.ts';
import { graphql, type Input, type Permission } from '../../api/graphql.ts';
import { may } from '../../api/session.ts';
import { Actions } from '../../kit/actions.tsx';
import { FieldInput, type Option } from '../../kit/field.tsx';
import { base64Of, download } from '../../kit/files.ts';
import { Card, Page } from '../../kit/page.tsx';
import { wordsFor } from '../../kit/problem.ts';
import { Loading } from '../../kit/states.tsx';
import { ColumnChoices, Findings, type Mapping, REPORT, type Report } from './import-report.tsx';

const KINDS = {
  orders: {
    label: 'Bookings',
    needs: ['manageOrders', 'managePayments'],
    run: graphql(
      `mutation ImportOrders($input: ImportInput!) { report: importOrders(input: $input) { ...Report } }`,
      [REPORT],
    ),
  },
  trips: {
    label: 'Trips',
    needs: ['manageCatalog'],
    run: graphql(
      `mutation ImportTrips($input: ImportInput!) { report: importTrips(input: $input) { ...Report } }`,
      [REPORT],
    ),
  },
  clients: {
    label: 'Clients',
    needs: ['manageClients'],
    run: graphql(
      `mutation ImportClients($input: ImportInput!) { report: importClients(input: $input) { ...Report } }`,
      [REPORT],
    ),
  },
  certificates: {
    label: 'Gift certificates',
    needs: ['manageOrders', 'managePayments'],
    run: graphql(
      `mutation ImportCertificates($input: ImportInput!) { report: importGiftCertificates(input: $input) { ...Report } }`,
      [REPORT],
    ),
  },
} satisfies Record<string, { label: string; needs: Permission[]; run: unknown }>;

type Choices = Pick<Input<'ImportInput'>, 'dateOrder' | 'decimal' | 'encoding' | 'sheet'>;
const DATES: Option[] = [
  ['DMY', '3 April'],
  ['MDY', 'March 4'],
];
const DECIMALS: Option[] = [
  ['COMMA', 'Over a thousand'],
  ['POINT', 'A little over one'],
];

export function Import(): ReactNode {
  const kinds = Object.entries(KINDS).filter(([, it]) => may(...it.needs));
  const [kind, setKind] = useState(kinds[0]?.[0] as keyof typeof KINDS);
  const [file, setFile] = useState<{ base64: string; at: number }>();
  const [choices, setChoices] = useState<Choices>({});
  const [mapping, setMapping] = useState<Mapping>({});
  const [skipBadRows, setSkipping] = useState(false);
  const [done, setDone] = useState<Report>();
  const wish = {
    ...choices,
    mapping: Object.entries(mapping).map(([at, column]) => ({
      heading: `#${at}`,
      column: column || null,
    })),
  };
  const input = { ...wish, base64: file?.base64 };
  const trial = useQuery({
    queryKey: ['trial', kind, file?.at, wish],
    queryFn: () => read(KINDS[kind].run, { input: { ...input, dryRun: true, skipBadRows: true } }),
    enabled: Boolean(file) && !done,
    staleTime: 'static',
    gcTime: 0,
    placeholderData: keepPreviousData,
  });
  const report = done ?? (file && trial.data?.report);

  function restart(): void {
    setMapping({});
    setDone(undefined);
  }

  async function open(chosen?: File): Promise<void> {
    setFile(chosen && { base64: await base64Of(chosen), at: Date.now() });
    restart();
  }

  const choice = (name: keyof Choices, label: string, options?: Option[]): ReactNode => (
    <FieldInput
      field={{ name, label, options, none: 'As the file shows' }}
      value={choices[name]}
      onChange={(it) => setChoices({ ...choices, [name]: it || null })}
    />
  );
  const run = async (): Promise<void> =>
    setDone((await send(KINDS[kind].run, { input: { ...input, skipBadRows } })).report);
  return (
    <Stack maw={860}>
      <Page
        title="Import"
        about="A CSV or Excel file, as another system exports it. Imported bookings send no mail."
      >
        <Card>
          <Stack p="md">
            <FieldInput
              field={{
                name: 'kind',
                label: 'The file holds',
                required: true,
                options: kinds.map(([id, it]) => [id, it.label]),
              }}
              value={kind}
              onChange={(it) => {
                setKind(it as typeof kind);
                restart();
              }}
            />
            <FieldInput
              field={{
                name: 'file',
                label: 'File',
                kind: 'file',
                help: 'Choose it, or drop it here.',
              }}
              value=""
              onChange={(it) => void open(it as File | undefined)}
            />
            {file && !done && (
              <Group gap="xs" className="filters">
                {choice('dateOrder', '03/04 is', DATES)}
                {choice('decimal', '1.234 is', DECIMALS)}
                {choice(
                  'encoding',
                  'Encoding',
                  ['windows-1252', 'windows-1250', 'windows-1251', 'macintosh'].map((it) => [
                    it,
                    it,
                  ]),
                )}
                {choice('sheet', 'Sheet')}
              </Group>
            )}
          </Stack>
        </Card>
        {trial.isFetching && <Loading />}
        {trial.error && (
          <Alert color="red" title="The file cannot be imported as it is" className="typed">
            {wordsFor(trial.error)}
          </Alert>
        )}
        {report && <Findings of={report} isDone={Boolean(done)} />}
        {report && !done && report.skipped > 0 && (
          <Checkbox
            label="Import the rest, and hand me those rows as a file"
            checked={skipBadRows}
            onChange={(it) => setSkipping(it.target.checked)}
          />
        )}
        <Actions
          actions={[
            {
              label: 'Import',
              isPrimary: true,
              when: Boolean(report && !done && !trial.isFetching),
              run,
            },
            {
              label: 'Download the skipped rows',
              when: Boolean(done?.skippedFile),
              run: () => download('skipped.csv', done?.skippedFile ?? '', 'text/csv'),
            },
          ]}
        />
        {report && !done && (
          <ColumnChoices reading={report.reading} mapping={mapping} map={setMapping} />
        )}
      </Page>
    </Stack>
  );
}
