// What someone should see to, as far as the user's role can.
import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePart } from '../../api/data.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import {
  addDays,
  count,
  money,
  nameOf,
  shortDay,
  time,
  today,
  unsigned,
} from '../../kit/format.ts';
import { Card, Small, To } from '../../kit/page.tsx';
import { Empty, Loaded } from '../../kit/states.tsx';
import { DEPARTURE, flagsOf, travellersOn } from './departure-parts.tsx';

const ATTENTION = graphql(
  `query Attention(
    $today: Date!, $soon: Date!, $lately: Date!, $managePayments: Boolean = false,
    $viewDeliveries: Boolean = false, $manageQuotations: Boolean = false
  ) {
    departures(filter: { from: $today, to: $soon, hasBookings: true, calledOff: false }, first: 1000) {
      nodes { ...Departure }
    }
    orders(filter: { paymentStatuses: [REFUND_DUE], awaitsChoice: false }, first: 6) @include(if: $managePayments) {
      nodes { id balance { amount currency } contact { firstName lastName } }
    }
    refunds(status: PENDING, first: 20) @include(if: $managePayments) {
      nodes { id kind orderId amount { amount currency } }
    }
    deliveryCounts(filter: { statuses: [ERROR, BOUNCED], from: $lately }) @include(if: $viewDeliveries) { count }
    dispatcherPauses @include(if: $viewDeliveries) { id reason heldMessages }
    quotations(status: REQUESTED, first: 1) @include(if: $manageQuotations) { totalCount }
  }`,
  [DEPARTURE],
);

type Item = [to: string, title: string, detail: string];

const MOST_OF_A_KIND = 5;

function capped(items: Item[], more: Item): Item[] {
  return items.length > MOST_OF_A_KIND ? [...items.slice(0, MOST_OF_A_KIND), more] : items;
}

function itemsIn(data: ResultOf<typeof ATTENTION>, lately: string): Item[] {
  const inDoubt = data.departures.nodes
    .filter((it) => new Date(it.startsAt) > new Date() && travellersOn(it) > 0)
    .filter((it) => it.lacksResources || it.neededToRun)
    .map(
      (it): Item => [
        `/departures/${it.id}`,
        `${it.trip.name}: ${flagsOf(it)[0]?.[1].toLowerCase()}`,
        `${shortDay(it.localStartsAt)}, ${time(it.localStartsAt)}`,
      ],
    );
  const owed = (data.orders?.nodes ?? []).map(
    (it): Item => [
      `/orders/${it.id}`,
      `${money(unsigned(it.balance))} is due back`,
      nameOf(it.contact),
    ],
  );
  const open = (data.refunds?.nodes ?? []).map(
    ({ orderId, kind, amount }): Item =>
      kind === 'DISPUTE'
        ? [
            `/orders/${orderId}`,
            `${money(amount)} is disputed`,
            'Answer it at your payment provider.',
          ]
        : [
            `/orders/${orderId}`,
            `A refund of ${money(amount)} is open`,
            'The provider has not confirmed it.',
          ],
  );
  const paused = (data.dispatcherPauses ?? []).map(
    (it): Item => [
      '/messages?status=QUEUED',
      `Sending is paused, with ${count(it.heldMessages, 'message')} held`,
      it.reason,
    ],
  );
  const failed = (data.deliveryCounts ?? []).reduce((sum, it) => sum + it.count, 0);
  const asked = data.quotations?.totalCount ?? 0;
  const counted: [number, Item][] = [
    [
      failed,
      [
        `/messages?status=FAILED&from=${lately}`,
        `${count(failed, 'message')} did not arrive`,
        'In the last seven days',
      ],
    ],
    [
      asked,
      [
        '/quotations?status=REQUESTED',
        count(asked, 'quotation waits', 'quotations wait'),
        'For a price',
      ],
    ],
  ];
  return [
    ...paused,
    ...open,
    ...capped(inDoubt, [
      '/board',
      `${count(inDoubt.length - MOST_OF_A_KIND, 'more departure')} in doubt`,
      'In the next two weeks',
    ]),
    ...capped(owed, ['/orders?payment=REFUND_DUE', 'More money is due back', '']),
    ...counted.flatMap(([n, item]) => (n > 0 ? [item] : [])),
  ];
}

export function Attention(): ReactNode {
  const days = { today: today(), soon: addDays(today(), 14), lately: addDays(today(), -7) };
  const part = usePart(ATTENTION, days);
  return (
    <Card title="Needs attention">
      <Loaded part={part}>
        {(data) => {
          const items = itemsIn(data, days.lately);
          if (items.length === 0) return <Empty title="All is in order" />;
          return (
            <Stack component="ul" gap="sm" p="md" m={0}>
              {items.map(([to, title, detail]) => (
                <li key={to + title} style={{ listStyle: 'none', lineHeight: 1.35 }}>
                  <To href={to}>{title}</To>
                  <Small>{detail}</Small>
                </li>
              ))}
            </Stack>
          );
        }}
      </Loaded>
    </Card>
  );
}
