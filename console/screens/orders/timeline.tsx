import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { inWords, moment } from '../../kit/format.ts';
import { Card, Small } from '../../kit/page.tsx';
import { statusName } from '../../kit/status.tsx';
import type { Order } from './order-data.ts';

type Entry = NonNullable<Order['timeline']>[number];

/** Where an event's own name is not plain. */
const NAMES: Record<string, string> = {
  ORDER_CREATED_INTERNALLY: 'Booked by staff',
  ORDER_CREATED_EXTERNALLY: 'Booked online',
  ORDER_PENDING: 'Held for payment',
  ORDER_RESCHEDULED: 'Moved',
  PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE: 'Paid online',
  PAYMENT_FULLY_PAID: 'Paid in full',
  PAYMENT_DEPOSIT_REACHED: 'Deposit paid',
};

function wordsOf({ name, data }: Entry): [title: string, ...details: unknown[]] {
  const { change, reason, action, recipient, detail, overridden } = data as Record<
    string,
    string | undefined
  > & { overridden?: string[] };
  if (name.startsWith('DELIVERY_'))
    return [
      `${inWords(action ?? '')}: ${statusName(name.slice('DELIVERY_'.length)).toLowerCase()}`,
      recipient,
      name === 'DELIVERY_SUBMITTED' ? '' : detail,
    ];
  const title =
    name === 'ORDER_UPDATED' && change
      ? inWords(change)
      : (NAMES[name] ?? inWords(name.replace(/^ORDER_/, '')));
  return [
    title,
    reason,
    overridden && `overrode: ${overridden.map(inWords).join(', ').toLowerCase()}`,
  ];
}

export function Timeline({ of }: { of: Order }): ReactNode {
  const entries = (of.timeline ?? []).filter(({ name }) => name !== 'DELIVERY_QUEUED');
  return (
    <Card title="Timeline">
      <Stack component="ol" gap="xs" p="md" m={0}>
        {entries
          .map((entry, at) => {
            const [title, ...details] = wordsOf(entry);
            return (
              <li key={String(at)} style={{ listStyle: 'none' }}>
                <Text size="sm">{title}</Text>
                <Small>
                  {[moment(entry.at), entry.actor?.name, ...details].filter(Boolean).join(' · ')}
                </Small>
              </li>
            );
          })
          .reverse()}
      </Stack>
    </Card>
  );
}
