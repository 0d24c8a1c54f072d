// An order's payments and refunds.
import type { ReactNode } from 'react';
import { send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { may } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import { inWords, moment, money, signOf, unsigned } from '../../kit/format.ts';
import { Card, Small } from '../../kit/page.tsx';
import { Status } from '../../kit/status.tsx';
import { Table } from '../../kit/table.tsx';
import { METHODS, NOTIFY } from '../choices.ts';
import { isVoid, type Order } from './order-data.ts';

const RECORD = graphql(
  `mutation RecordPayment($input: RecordPaymentInput!) { recordPayment(input: $input) { id } }`,
);
const REDEEM = graphql(
  `mutation Redeem($input: RedeemGiftCertificateInput!) { redeemGiftCertificate(input: $input) { id } }`,
);
const REFUND = graphql(
  `mutation Refund($input: RefundInput!) { refundOrder(input: $input) { id } }`,
);
const RESOLVE = graphql(`
  mutation ResolveRefund($id: ID!, $succeeded: Boolean!) { resolveRefund(id: $id, succeeded: $succeeded) { id } }
`);

export function takePayment({ id: orderId, balance, amountDue }: Order): void {
  ask<Omit<Input<'RecordPaymentInput'>, 'orderId'>>({
    title: 'Take a payment',
    says: `${money(balance)} is left to pay.`,
    fields: [
      {
        name: 'amount',
        label: `Amount (${balance.currency})`,
        kind: 'amount',
        required: true,
        isHalf: true,
      },
      { name: 'method', label: 'Paid by', options: METHODS, required: true, isHalf: true },
      { name: 'reference', label: 'Reference' },
    ],
    initial: { amount: (signOf(amountDue) > 0 ? amountDue : balance).amount, method: 'Cash' },
    button: 'Record the payment',
    done: 'The payment is recorded.',
    submit: (values, { idempotencyKey }) =>
      send(RECORD, { input: { ...values, orderId, idempotencyKey } }),
  });
}

function redeem({ id: orderId }: Order): void {
  ask<{ code: string }>({
    title: 'Pay with a gift certificate',
    fields: [{ name: 'code', label: 'Code', required: true, help: 'It pays as much as it can.' }],
    button: 'Redeem',
    submit: ({ code }) => send(REDEEM, { input: { orderId, code } }),
  });
}

export function refund(order: Order): void {
  const { id: orderId, balance, paid } = order;
  const isDue = signOf(balance) < 0;
  ask<Omit<Input<'RefundInput'>, 'orderId'>>({
    title: 'Refund',
    says: 'What was paid online goes back the same way, and cannot be recalled. What was paid by hand is only recorded here: give it back yourself.',
    fields: [
      {
        name: 'amount',
        label: `Amount (${paid.currency})`,
        kind: 'amount',
        required: true,
        help: `At most ${money(paid)}.`,
      },
      { name: 'reason', label: 'Reason' },
      {
        name: 'lowersPrice',
        label: 'Lower the price by as much',
        kind: 'toggle',
        help: 'Otherwise the guest owes it again.',
        when: !isDue && !isVoid(order) && may('adjustPrices'),
      },
      NOTIFY,
    ],
    initial: { amount: isDue ? unsigned(balance).amount : '', lowersPrice: true, notify: true },
    button: 'Refund',
    isDanger: true,
    submit: (values, { idempotencyKey }) =>
      send(REFUND, { input: { ...values, orderId, idempotencyKey } }),
  });
}

function resolve(id: string): void {
  ask<{ outcome: string }>({
    title: 'Settle the refund',
    says: 'Look it up at your payment provider first. This cannot be undone.',
    fields: [
      {
        name: 'outcome',
        label: 'The provider says',
        required: true,
        options: [
          ['yes', 'It was paid out'],
          ['no', 'It was not paid out'],
        ],
      },
    ],
    button: 'Settle',
    submit: ({ outcome }) => send(RESOLVE, { id, succeeded: outcome === 'yes' }),
  });
}

export function Payments({ of: order }: { of: Order }): ReactNode {
  const rows = [
    ...(order.payments ?? []).map((it) => ({
      ...it,
      at: it.paidAt,
      what: it.method,
      status: '',
      isOpen: false,
      detail: [it.maskedCard ?? it.reference, it.actor?.name],
    })),
    ...(order.refunds ?? []).map((it) => ({
      ...it,
      at: it.createdAt,
      what: `${inWords(it.kind)}, ${it.method}`,
      isOpen: it.status === 'PENDING' && it.kind === 'REFUND',
      detail: [it.reason, it.error],
      amount: { ...it.amount, amount: `-${it.amount.amount}` },
    })),
  ].sort((a, b) => a.at.localeCompare(b.at));
  return (
    <Card
      title="Payments"
      actions={[
        {
          label: 'Gift certificate',
          needs: 'managePayments',
          when: signOf(order.balance) > 0 && !isVoid(order),
          run: () => redeem(order),
        },
        {
          label: 'Refund',
          needs: 'refund',
          when: signOf(order.paid) > 0 && signOf(order.balance) >= 0,
          run: () => refund(order),
        },
      ]}
    >
      <Table
        rows={rows}
        empty={['Nothing has been paid']}
        columns={[
          {
            title: 'What',
            cell: (it) => (
              <>
                {it.what} {it.status && it.status !== 'SUCCEEDED' && <Status of={it.status} />}
                <Small>{it.detail.filter(Boolean).join(' · ')}</Small>
              </>
            ),
          },
          { title: 'When', cell: (it) => moment(it.at) },
          { title: 'Amount', isNumber: true, cell: (it) => money(it.amount) },
        ]}
        menu={{
          nameOf: (it) => it.what,
          actionsOf: (it) => [
            { label: 'Settle', needs: 'refund', when: it.isOpen, run: () => resolve(it.id) },
          ],
        }}
      />
    </Card>
  );
}
