// What an import, or its trial, has found.
import { Alert, NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { count } from '../../kit/format.ts';
import { Card, Small } from '../../kit/page.tsx';
import { Table } from '../../kit/table.tsx';

export const REPORT = graphql(`
  fragment Report on ImportReport {
    rows skipped skippedFile notes
    records { kind created updated }
    problems { row column cause }
    reading { knownColumns columns { position heading example column } }
  }
`);

export type Report = ResultOf<typeof REPORT>;
export type Mapping = Record<number, string>;

export function ColumnChoices({
  reading,
  mapping,
  map,
}: {
  reading: Report['reading'];
  mapping: Mapping;
  map(next: Mapping): void;
}): ReactNode {
  const data = [
    { value: '', label: 'Ignore it' },
    ...reading.knownColumns.map((it) => ({ value: it, label: it })),
  ];
  return (
    <Card title="How the columns are read">
      <Table
        rows={reading.columns}
        empty={['The file has no columns']}
        columns={[
          {
            title: 'In the file',
            cell: (it) => (
              <>
                {it.heading}
                <Small>{it.example}</Small>
              </>
            ),
          },
          {
            title: 'Read as',
            cell: ({ position, heading, column }) => (
              <NativeSelect
                size="xs"
                aria-label={heading}
                data={data}
                value={mapping[position] ?? column ?? ''}
                onChange={(it) => map({ ...mapping, [position]: it.target.value })}
              />
            ),
          },
        ]}
      />
    </Card>
  );
}

export function Findings({
  of: { records, notes, problems, skipped },
  isDone,
}: {
  of: Report;
  isDone: boolean;
}): ReactNode {
  const changes = records
    .filter((it) => it.created + it.updated > 0)
    .map((it) => `${it.kind}: ${it.created} new, ${it.updated} changed`);
  return (
    <>
      <Alert
        role="status"
        title={isDone ? 'Imported' : 'Nothing is stored yet. The import would make:'}
      >
        {[...(changes.length > 0 ? changes : ['No change.']), ...notes].map((it) => (
          <div key={it}>{it}</div>
        ))}
      </Alert>
      {skipped > 0 && (
        <Alert color="red" role="status" title={`${count(skipped, 'row')} cannot be imported`}>
          {problems.map(({ row, column, cause }) => (
            <div key={`${row} ${column} ${cause}`}>
              {[row && `Row ${row}`, column, cause].filter(Boolean).join(': ')}
            </div>
          ))}
        </Alert>
      )}
    </>
  );
}
