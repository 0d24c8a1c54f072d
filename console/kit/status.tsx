import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Option } from './field.tsx';
import { inWords } from './format.ts';

const TONES = {
  good: ['#dff3ea', '#0b5d3b'],
  note: ['#fdf0cf', '#6b4a00'],
  bad: ['#fde3e1', '#9b1c14'],
  plain: ['#eceff0', '#3d4a49'],
} as const;

export type Tone = keyof typeof TONES;

export function Tag({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  const [bg, c] = TONES[tone];
  return (
    <Badge bg={bg} c={c} radius="sm" tt="none" fw={600} fz={12} px={6} className="tag">
      {children}
    </Badge>
  );
}

/** The statuses of all kinds of record, with our own word where the API's is not plain. */
const STATUSES: Record<string, [Tone, string?]> = {
  CONFIRMED: ['good'],
  PENDING: ['note'],
  CANCELLED: ['bad'],
  REJECTED: ['bad', 'Declined'],
  PAID: ['good'],
  UNPAID: ['note'],
  PARTIALLY_PAID: ['note', 'Partly paid'],
  DEPOSIT_PAID: ['note'],
  REFUND_DUE: ['bad'],
  SUCCEEDED: ['good', 'Done'],
  FAILED: ['bad'],
  ERROR: ['bad', 'Failed'],
  BOUNCED: ['bad'],
  SUBMITTED: ['good', 'Sent'],
  DELIVERED: ['good'],
  OPENED: ['good'],
  QUEUED: ['note'],
  KEPT: ['plain', 'Kept, not sent'],
  REQUESTED: ['note', 'Waiting for a price'],
  PROCESSING: ['note', 'In hand'],
  FULFILLED: ['good', 'Accepted'],
  ACTIVE: ['good'],
  PAUSED: ['note'],
  INITIAL: ['plain', 'Not started'],
  TERMINATED: ['plain', 'Ended'],
  PUBLIC: ['good', 'On sale'],
};

export const statusName = (status: string): string => STATUSES[status]?.[1] ?? inWords(status);

export const statusOptions = (...all: string[]): Option[] => all.map((it) => [it, statusName(it)]);

export function Status({ of }: { of: string }): ReactNode {
  return <Tag tone={STATUSES[of]?.[0]}>{statusName(of)}</Tag>;
}
