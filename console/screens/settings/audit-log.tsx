import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { show } from '../../kit/ask.tsx';
import { useFilters } from '../../kit/filters.tsx';
import { addDays, instantOf, inWords, moment } from '../../kit/format.ts';
import { Card, Page } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { PagedTable } from '../../kit/table.tsx';

const ENTRIES = graphql(`
  query AuditEntries($filter: AuditEntryFilter, $after: String) {
    page: auditEntries(filter: $filter, first: 50, after: $after) {
      nodes { id time event success remoteAddress record actor { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export function AuditLog(): ReactNode {
  const [{ day, outcome }, filters] = useFilters([
    { name: 'day', label: 'Day', kind: 'day' },
    { name: 'outcome', label: 'Outcome', options: [['failed', 'Failed or refused']] },
  ]);
  const during = day && {
    startTime: instantOf(`${day}T00:00`),
    endTime: instantOf(`${addDays(day, 1)}T00:00`),
  };
  return (
    <Page title="Audit log" about="Who did what.">
      {filters}
      <Card>
        <PagedTable
          query={ENTRIES}
          variables={{ filter: { ...(during || {}), success: outcome ? false : null } }}
          empty={['No entry fits']}
          columns={[
            { title: 'When', cell: (it) => moment(it.time) },
            {
              title: 'What',
              cell: ({ event, record, success }) => (
                <>
                  <button
                    type="button"
                    className="link"
                    onClick={() =>
                      show(
                        inWords(event),
                        <Code block className="typed">
                          {JSON.stringify(record, null, 2)}
                        </Code>,
                      )
                    }
                  >
                    {inWords(event)}
                  </button>{' '}
                  {!success && <Tag tone="bad">Failed</Tag>}
                </>
              ),
            },
            { title: 'Who', cell: (it) => it.actor?.name },
            { title: 'From', isMinor: true, cell: (it) => it.remoteAddress },
          ]}
        />
      </Card>
    </Page>
  );
}
