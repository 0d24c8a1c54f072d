import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { useData } from '../../api/data.ts';
import { may } from '../../api/session.ts';
import { day, languageName, localOf, moment, nameOf, signOf, time } from '../../kit/format.ts';
import { Notes } from '../../kit/notes.tsx';
import { Card, Columns, type Fact, Facts, Out, Page, To } from '../../kit/page.tsx';
import { Empty } from '../../kit/states.tsx';
import { Status, Tag } from '../../kit/status.tsx';
import { Guests } from './guests.tsx';
import { Lines } from './lines.tsx';
import { Payments, refund, takePayment } from './money.tsx';
import { editContact, orderActions } from './order-actions.tsx';
import { isOpen, ORDER, type Order } from './order-data.ts';
import { Papers } from './papers.tsx';
import { Timeline } from './timeline.tsx';

function Buyer({ of: order }: { of: Order }): ReactNode {
  const { contact, client } = order;
  const name = client ? <To href={`/clients/${client.id}`}>{nameOf(contact)}</To> : nameOf(contact);
  return (
    <Card
      title="Buyer"
      actions={[
        {
          label: 'Edit',
          needs: 'manageOrders',
          when: isOpen(order),
          run: () => editContact(order),
        },
      ]}
    >
      <Facts
        of={[
          ['Name', name],
          ['Email', contact.hasEmail && may('viewEmails') && contact.email],
          ['Phone', contact.phone],
          ['Address', contact.address],
          ['Language', languageName(order.language)],
          ['Partner', order.partner?.name],
          ['Group', order.group?.name],
          ['Reference', order.customerReference],
          ...order.externalReferences.map(({ system, reference }): Fact => [system, reference]),
          ['Their page', order.publicUrl && <Out href={order.publicUrl}>Open</Out>],
        ]}
      />
    </Card>
  );
}

function Trip({ of: order }: { of: Order }): ReactNode {
  const { startsAt, timeZone, pickup } = order;
  return (
    <Card title="Trip">
      <Facts
        of={[
          ['Trip', order.tripName],
          [
            'Leaves',
            startsAt && (
              <To href={`/departures/${order.departureId}`}>{moment(startsAt, timeZone)}</To>
            ),
          ],
          [
            'Pick-up',
            pickup
              ? `${pickup.name}, ${time(localOf(pickup.at, timeZone))}`
              : order.lacksPickup && <Tag tone="note">Not chosen</Tag>,
          ],
          ['Meets at', !pickup && !order.lacksPickup && order.meetingPoint],
          ['Tickets', order.voucherUrl && <Out href={order.voucherUrl}>Open the voucher</Out>],
        ]}
      />
    </Card>
  );
}

function standingOf({
  status,
  expiresAt,
  chooseUntil,
  cancelReason,
  balanceDueOn,
  balance,
}: Order): string | null {
  if (chooseUntil)
    return `The departure was called off. The guest can choose what happens until ${moment(chooseUntil)}.`;
  if (status === 'PENDING' && expiresAt)
    return `Its places are held until ${moment(expiresAt)}, unless it is paid.`;
  if (cancelReason) return `Reason: ${cancelReason}`;
  return balanceDueOn && signOf(balance) > 0 ? `The balance is due on ${day(balanceDueOn)}.` : null;
}

export function OrderScreen(): ReactNode {
  const { id = '' } = useParams();
  const { order } = useData(ORDER, { id });
  if (!order)
    return (
      <Page title="Not found">
        <Empty title="There is no such order" />
      </Page>
    );
  const standing = standingOf(order);
  const aside = (
    <>
      {order.tripId && <Trip of={order} />}
      <Buyer of={order} />
      <Notes notes={order.notes} on={{ orderId: id }} />
      <Timeline of={order} />
    </>
  );
  return (
    <Page
      title={nameOf(order.contact)}
      about={`${order.code} · booked ${moment(order.createdAt)}`}
      badges={
        <>
          <Status of={order.status} />
          <Status of={order.paymentStatus} />
          {order.sandbox && <Tag>Test</Tag>}
        </>
      }
      back={['Orders', '/orders']}
      actions={[
        {
          label: 'Take a payment',
          needs: 'managePayments',
          isPrimary: true,
          when: signOf(order.balance) > 0 && order.status !== 'DRAFT',
          run: () => takePayment(order),
        },
        {
          label: 'Refund',
          needs: 'refund',
          isPrimary: true,
          when: signOf(order.balance) < 0,
          run: () => refund(order),
        },
      ]}
      more={orderActions(order)}
    >
      {standing && (
        <Alert role="status" color="gray" py="xs">
          {standing}
        </Alert>
      )}
      <Columns aside={aside}>
        {order.tripId && <Guests of={order} />}
        <Lines of={order} />
        <Payments of={order} />
        <Papers of={order} />
      </Columns>
    </Page>
  );
}
