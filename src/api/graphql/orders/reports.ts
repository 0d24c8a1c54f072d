import {
  orderChannel,
  type SalesRow as Sales,
  salesQuery,
  salesReport,
} from '../../../domain/reports/sales-report.ts';
import {
  type SupplierRow as Booked,
  type SupplierReport as Report,
  sendSupplierReport,
  supplierQuery,
  supplierReport,
} from '../../../domain/reports/supplier-report.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf, inputOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';

const SalesChannel = enumOf(orderChannel);

export const SalesRow = builder.objectRef<Sales>('SalesRow').implement({
  description: 'Sales of one trip, in one period and currency.',
  fields: (t) => ({
    channel: t.expose('channel', {
      type: SalesChannel,
      nullable: true,
      description: 'Null unless `byChannel` is set.',
    }),
    ...columns(t, {
      periodStart: ['Date', "The period's first day."],
      tripId: [
        'ID',
        'Null for all trips together, or for what has no trip, such as gift certificates.',
      ],
      tripName: ['String', "The trip's name."],
      orders: ['Int!', 'How many orders are confirmed, completed or locked.'],
      participants: ['Int!', 'How many travellers, infants too.'],
      revenue: ['Money!', "The orders' totals and the cancellation fees, with tax."],
      cancellationFees: ['Money!', 'The part of the revenue that is kept of cancelled orders.'],
      adjustments: [
        'Money!',
        'What discounts by hand, surcharges and kept fees add to the revenue.',
      ],
      tax: ['Money!', 'The tax in the revenue.'],
      paid: ['Money!', 'Payments towards the revenue, less refunds.'],
      paidByGiftCertificate: ['Money!', 'The part of that which gift certificates paid.'],
      outstanding: ['Money!', 'Revenue, less what is paid.'],
      giftCertificatesSold: ['Money!', 'Taken for certificates, less refunds. It is no revenue.'],
    }),
  }),
});

const SupplierRow = builder.objectRef<Booked>('SupplierRow').implement({
  description: 'What is booked of one variant on one departure.',
  fields: (t) =>
    columns(t, {
      localStartsAt: ['LocalDateTime!', 'The departure.'],
      tripName: ['String!', 'The trip.'],
      productName: ['String!', 'The product.'],
      variantName: ['String!', 'The variant.'],
      orders: ['Int!', 'How many orders.'],
      participants: ['Int!', 'How many travellers.'],
      quantity: ['Int', 'How many pieces, of an extra that is sold so.'],
    }),
});

const SupplierReport = builder.objectRef<Report>('SupplierReport').implement({
  description: "What is booked of a supplier's products.",
  fields: (t) => ({
    ...columns(t, { from: ['Date!', 'The first day.'], to: ['Date!', 'The last day.'] }),
    rows: t.expose('rows', { type: [SupplierRow], description: 'By departure.' }),
  }),
});

const SalesInput = inputOf(salesQuery);

builder.queryFields((t) => ({
  salesReport: t.field({
    type: [SalesRow],
    description: 'Revenue, payments and gift certificates sold, by trip, period and channel.',
    permission: 'viewReports',
    args: {
      input: t.arg({ type: SalesInput, description: 'What to count, and how to divide it.' }),
    },
    resolve: (_, { input }, ctx) => salesReport(ctx, input ?? {}),
  }),
  supplierReport: t.field({
    type: SupplierReport,
    description: 'What `sendSupplierReport` would send.',
    permission: 'viewReports',
    args: { input: inputArg(t, supplierQuery) },
    resolve: (_, { input }, ctx) => supplierReport(ctx, input),
  }),
}));

mutationsOf(SupplierReport, 'runActions').withInput(
  'sendSupplierReport',
  'Mails a supplier its report.',
  supplierQuery,
  sendSupplierReport,
);
