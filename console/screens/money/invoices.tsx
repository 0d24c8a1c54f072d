import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { day, money } from '../../kit/format.ts';
import { Card, Out, Page, To } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { PagedTable } from '../../kit/table.tsx';

const INVOICES = graphql(`
  query Invoices($after: String) {
    page: invoices(after: $after) {
      nodes { id number kind issuedOn dueOn orderId pdfUrl buyer { name } total { amount currency } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export function Invoices(): ReactNode {
  return (
    <Page title="Invoices">
      <Card>
        <PagedTable
          query={INVOICES}
          variables={{}}
          empty={[
            'No invoices yet',
            'Issue one from its order, or have the workspace issue them by itself.',
          ]}
          columns={[
            {
              title: 'Number',
              cell: ({ number, pdfUrl, kind }) => (
                <>
                  {pdfUrl ? <Out href={pdfUrl}>{number}</Out> : number}{' '}
                  {kind === 'CREDIT_NOTE' && <Tag>Credit note</Tag>}
                </>
              ),
            },
            {
              title: 'Order of',
              cell: (it) => <To href={`/orders/${it.orderId}`}>{it.buyer.name}</To>,
            },
            { title: 'Issued', isMinor: true, cell: (it) => day(it.issuedOn) },
            { title: 'Due', isMinor: true, cell: (it) => it.dueOn && day(it.dueOn) },
            { title: 'Total', isNumber: true, cell: (it) => money(it.total) },
          ]}
        />
      </Card>
    </Page>
  );
}
