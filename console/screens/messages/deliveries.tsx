// What was sent, and what became of it.
import { Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, useData } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { Actions } from '../../kit/actions.tsx';
import { show } from '../../kit/ask.tsx';
import { listOf, useFilters } from '../../kit/filters.tsx';
import { inWords, moment } from '../../kit/format.ts';
import { Card, Page, Small, To } from '../../kit/page.tsx';
import { Status, statusOptions } from '../../kit/status.tsx';
import { PagedTable, Table } from '../../kit/table.tsx';

const DELIVERIES = graphql(`
  query Deliveries($filter: DeliveryFilter, $after: String) {
    page: deliveries(filter: $filter, first: 30, after: $after) {
      nodes { id status channel recipient error createdAt event orderId action { name } order { code } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const DELIVERY = graphql(`
  query Delivery($id: ID!) {
    delivery(id: $id) { status message { subject text parts { content } } history { at status detail } }
  }
`);
const RETRY = graphql(`mutation Retry($id: ID!) { retryDelivery(id: $id) { id } }`);

const FAILED: Input<'DeliveryStatus'>[] = ['ERROR', 'BOUNCED'];

function Delivery({ id }: { id: string }): ReactNode {
  const { delivery } = useData(DELIVERY, { id });
  if (!delivery) return null;
  const { message, history, status } = delivery;
  const text = message?.text ?? message?.parts?.map(({ content }) => content).join('\n\n');
  return (
    <Stack>
      <Table
        rows={history}
        empty={['Nothing has happened yet']}
        columns={[
          { title: 'When', cell: (it) => <span className="whole">{moment(it.at)}</span> },
          {
            title: 'What',
            cell: (it) => (
              <>
                <Status of={it.status} />
                <Small>{it.detail}</Small>
              </>
            ),
          },
        ]}
      />
      <Actions
        actions={[
          {
            label: 'Try again',
            needs: 'runActions',
            isPrimary: true,
            when: FAILED.includes(status),
            run: () => send(RETRY, { id }),
          },
        ]}
      />
      {text && (
        <Paper bg="#f6f8f7" p="md">
          <Text fw={600}>{message?.subject}</Text>
          <Text size="sm" className="typed">
            {text}
          </Text>
        </Paper>
      )}
    </Stack>
  );
}

export function Deliveries(): ReactNode {
  const [{ status, channel, from, to }, filters] = useFilters([
    {
      name: 'status',
      label: 'Status',
      options: statusOptions('FAILED', 'QUEUED', 'SUBMITTED', 'DELIVERED', 'OPENED', 'DROPPED'),
    },
    {
      name: 'channel',
      label: 'Channel',
      options: [
        ['EMAIL', 'Email'],
        ['SMS', 'SMS'],
        ['TELEGRAM', 'Telegram'],
        ['WEBHOOK', 'Webhook'],
      ],
    },
    { name: 'from', label: 'From', kind: 'day' },
    { name: 'to', label: 'Until', kind: 'day' },
  ]);
  const statuses = status === 'FAILED' ? FAILED : listOf<Input<'DeliveryStatus'>>(status);
  return (
    <Page title="Messages" about="Every mail, SMS and webhook, and what became of it.">
      {filters}
      <Card>
        <PagedTable
          query={DELIVERIES}
          variables={{
            filter: { statuses, from, to, channel: channel as Input<'Channel'> | undefined },
          }}
          empty={['No message fits']}
          columns={[
            {
              title: 'Message',
              cell({ id, action, event, createdAt }) {
                const name = action?.name ?? inWords(event);
                return (
                  <>
                    <button
                      type="button"
                      className="link"
                      onClick={() => show(name, <Delivery id={id} />)}
                    >
                      {name}
                    </button>
                    <Small>{moment(createdAt)}</Small>
                  </>
                );
              },
            },
            { title: 'To', cell: (it) => <span className="typed">{it.recipient}</span> },
            {
              title: 'Order',
              isMinor: true,
              cell: (it) => it.order && <To href={`/orders/${it.orderId}`}>{it.order.code}</To>,
            },
            {
              title: 'Status',
              cell: (it) => (
                <>
                  <Status of={it.status} />
                  <Small>{it.error}</Small>
                </>
              ),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
