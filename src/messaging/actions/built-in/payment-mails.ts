import type { ManagedActions } from './managed-action.ts';
import { allOf, anyOf, RECEIPT_GROUP, REMINDER_GROUP, rule } from './managed-action.ts';

/** Not every day: around the day that each share is due, or where there is none, before the trip. */
const REMINDER_DAYS = allOf(
  rule('order.status', 'Exact', 'CONFIRMED'),
  rule('order.balance', 'Gt', 0),
  rule('order.amountDue', 'Gt', 0),
  rule('order.fullyPaidDate', 'Exists', false),
  rule('order.startDate', 'Lt', 0),
  anyOf(
    ...['order.balanceDueDate', 'order.instalmentDueDate'].flatMap((key) =>
      [-7, 0, 3, 7].map((days) => rule(key, 'Exact', days)),
    ),
    allOf(
      rule('order.balanceDueDate', 'Exists', false),
      anyOf(...[-14, -3].map((days) => rule('order.startDate', 'Exact', days))),
    ),
  ),
);

export const PAYMENT_MAILS = {
  PAYMENT_RECEIPT: {
    name: 'Payment Receipt',
    triggers: [{ event: 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' }],
    priorityGroup: RECEIPT_GROUP,
    blocks: ['{{paymentSummary}}', '{{linkToOverview}}'],
  },
  PAYMENT_REMINDER: {
    name: 'Payment Reminder',
    triggers: [
      { daily: true, filter: REMINDER_DAYS },
      {
        manual: 'PAYMENT_REMINDER_DIALOG',
        conditions: [{ field: 'BALANCE', operator: 'LARGER_THAN', value: '0' }],
      },
    ],
    priorityGroup: REMINDER_GROUP,
    blocks: ['{{customMessage}}', '{{balanceDue}}', '{{linkToPayments}}'],
  },
  PAYMENT_UNDER_WAY_NOTICE: {
    name: 'Payment under way, or failed on its way',
    since: 2,
    triggers: [
      { event: 'PAYMENT_UNDER_WAY', filter: allOf(rule('data.isAwaited', 'BoolMatch', true)) },
      { event: 'PAYMENT_FAILED', filter: allOf(rule('data.wasUnderWay', 'BoolMatch', true)) },
    ],
    blocks: ['{{linkToOverview}}'],
  },
  REFUND_DUE: {
    name: 'Refund due, to the customer',
    triggers: [{ event: 'PAYMENT_REFUND_DUE' }],
    blocks: ['{{paymentSummary}}'],
  },
  REFUND_NOTICE: {
    name: 'Refund made',
    since: 2,
    triggers: [{ event: 'PAYMENT_REFUNDED' }],
    blocks: ['{{paymentSummary}}', '{{linkToOverview}}'],
  },
  INVOICE: {
    name: 'Invoice',
    triggers: [{ manual: 'INVOICE_LIST_MENU' }],
    attachments: ['SELECTED_INVOICE_PDF'],
    blocks: ['{{customMessage}}', '{{invoiceSummary}}', '{{linkToPayments}}'],
  },
  GIFT_CERTIFICATE_PURCHASE: {
    name: 'Gift Certificate Purchase',
    triggers: [
      { event: 'GIFT_CERTIFICATE_CREATED' },
      {
        manual: 'ORDER_TOP_MENU',
        filter: allOf(rule('order.hasGiftCertificate', 'BoolMatch', true)),
      },
    ],
    attachments: ['GIFT_CERTIFICATE_PDF'],
  },
} satisfies ManagedActions;
