// Leads a new workspace to its first sale, and is gone after it.
import { Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePart } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { may } from '../../api/session.ts';
import { Card, Small, To } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';

const PROGRESS = graphql(`
  query Progress {
    workspace { address }
    trips(first: 1) { nodes { id } }
    paymentProviders { isActive }
    orders(first: 1) { nodes { id } }
  }
`);

export function FirstSteps(): ReactNode {
  const { data } = usePart(
    PROGRESS,
    may('manageWorkspace', 'manageCatalog', 'manageOrders') ? {} : null,
  );
  if (!data || data.orders.nodes.length > 0) return null;
  const steps: [to: string, title: string, detail: string, isDone: boolean][] = [
    [
      '/workspace',
      'Say who you are',
      'Your address and tax number, for invoices.',
      Boolean(data.workspace.address),
    ],
    ['/trips', 'Add a trip', 'Its days, places and prices.', data.trips.nodes.length > 0],
    [
      '/payments',
      'Choose how guests pay online',
      'Not needed to sell at the desk.',
      data.paymentProviders.some((it) => it.isActive),
    ],
    [
      '/orders/new',
      'Make a first booking',
      'Or import those that you have, under Settings.',
      false,
    ],
  ];
  return (
    <Card title="First steps">
      <Stack gap="sm" p="md">
        {steps.map(([to, title, detail, isDone]) => (
          <Group key={to} justify="space-between" wrap="nowrap">
            <div>
              <To href={to}>{title}</To>
              <Small>{detail}</Small>
            </div>
            {isDone && <Tag tone="good">Done</Tag>}
          </Group>
        ))}
      </Stack>
    </Card>
  );
}
