// What is due when: on a trip, in a quote, on an order, and across orders.

import type { InstalmentTerm } from '../../../domain/catalog/instalment-terms.ts';
import { instalmentTermsOf } from '../../../domain/catalog/instalment-terms.ts';
import {
  paymentScheduleInput,
  setPaymentSchedule,
} from '../../../domain/orders/set-payment-schedule.ts';
import { isVoid } from '../../../domain/orders/status.ts';
import type { PaymentShare, Scheduled } from '../../../domain/pricing/payment-schedule.ts';
import { SHARE_KINDS, scheduleOf } from '../../../domain/pricing/payment-schedule.ts';
import type { DueRow } from '../../../domain/reports/due-payments.ts';
import { duePayments, dueQuery } from '../../../domain/reports/due-payments.ts';
import type * as Row from '../../../platform/database/client.ts';
import { Trip } from '../catalog/trips.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { inputOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';
import { OrderPreview } from '../orders/previews.ts';
import { Deposit } from '../pricing/availability.ts';

const Instalment = builder.objectRef<InstalmentTerm>('Instalment').implement({
  description: 'A share that a trip asks for between the deposit and the balance.',
  fields: (t) =>
    columns(t, {
      percent: ['Decimal!', "Its part of the order's total."],
      dueOn: ['Date', 'The day on which it is due.'],
      daysBefore: ['Int', 'Or how many days before the trip.'],
    }),
});

const ShareKind = builder.enumType('PaymentShareKind', {
  description: 'The BALANCE is the last share, and the only one of an order that is paid at once.',
  values: SHARE_KINDS,
});

type PricedShare = PaymentShare & { currency: string };

const Share = builder.objectRef<PricedShare>('PaymentShare').implement({
  description: 'A part of a total, with its day.',
  fields: (t) => ({
    kind: t.expose('kind', { type: ShareKind, description: 'Which share it is.' }),
    ...columns(t, {
      amount: ['Money!', 'The shares add up to the total.'],
      dueOn: ['Date', 'Null for the deposit, which is due on booking, and a balance with no day.'],
      unpaid: ['Money!', 'What is left of it. Payments fill the shares in turn.'],
    }),
  }),
});

function sharesOf(order: Scheduled & Pick<Row.Order, 'status' | 'currency'>): PricedShare[] {
  return isVoid(order) ? [] : scheduleOf(order).map((it) => ({ ...it, currency: order.currency }));
}

builder.objectField(Trip, 'instalments', (t) =>
  t.field({
    type: [Instalment],
    description: 'The shares between the deposit and the balance.',
    resolve: instalmentTermsOf,
  }),
);

builder.objectField(Deposit, 'schedule', (t) =>
  t.field({
    type: [Share],
    description: 'The deposit, any instalments, and the balance. Empty where none is on offer.',
    resolve: ({ schedule, amount }) =>
      amount ? schedule.map((it) => ({ ...it, currency: amount.currency })) : [],
  }),
);

builder.objectField(Order, 'paymentSchedule', (t) =>
  t.field({
    type: [Share],
    description: 'What is due when, earliest first. Empty once it is cancelled.',
    resolve: sharesOf,
  }),
);

builder.objectField(OrderPreview, 'paymentSchedule', (t) =>
  t.field({
    type: [Share],
    description: 'What would be due when.',
    resolve: ({ order }) => sharesOf(order),
  }),
);

mutationsOf(Order, 'manageOrders').withInput(
  'setPaymentSchedule',
  "Replaces an order's deposit, instalments and balance day.",
  paymentScheduleInput,
  setPaymentSchedule,
);

export const DuePayments = builder.objectRef<DueRow>('DuePayments').implement({
  description: 'What is unpaid of the shares that are due on one day, in one currency.',
  fields: (t) =>
    columns(t, {
      dueOn: ['Date!', 'The day.'],
      isOverdue: ['Boolean!', 'Whether that is past.'],
      amount: ['Money!', 'Without what a bank has yet to pay.'],
      orderCount: ['Int!', 'How many orders owe it.'],
      orderIds: ['[ID!]!', 'The oldest 100 of them.'],
    }),
});

const DueInput = inputOf(dueQuery);

builder.queryField('duePayments', (t) =>
  t.field({
    type: [DuePayments],
    description: 'What confirmed orders have yet to pay, by due day, earliest first.',
    permission: 'viewReports',
    args: { input: t.arg({ type: DueInput, description: 'Which days, and which trip.' }) },
    resolve: (_, { input }, ctx) => duePayments(ctx, input ?? {}),
  }),
);
