// Mail to the operator's own people, and to those who work for it.
import type { ManagedActions } from './managed-action.ts';

export const STAFF_MAILS = {
  DELIVERY: {
    name: 'Forward to delivery providers',
    triggers: [{ event: 'ORDER_CONFIRMED' }],
    audience: 'DELIVERY_PROVIDERS',
    blocks: ['{{clientInformation}}', '{{orderInformation}}'],
  },
  SUPPLIER_REPORT: {
    name: 'Supplier Report',
    triggers: [{ event: 'SUPPLIER_REPORT_DUE' }],
    audience: 'SUPPLIER',
    blocks: ['{{supplierReport}}'],
  },
  PAYMENT_ALERT: {
    name: 'Payment problem, to staff',
    triggers: [
      { event: 'PAYMENT_REFUND_DUE' },
      { event: 'PAYMENT_MISMATCH' },
      { event: 'PAYMENT_REFUND_FAILED' },
      { event: 'PAYMENT_REFUND_IN_DOUBT' },
      { event: 'PAYMENT_REFUNDED_AT_PROVIDER' },
      { event: 'PAYMENT_DISPUTED' },
      { event: 'PAYMENT_DISPUTE_LOST' },
      { event: 'PAYMENT_DISPUTE_WON' },
      { event: 'PAYMENT_REVERSED' },
    ],
    audience: 'WORKSPACE_ADMIN',
    blocks: ['{{clientInformation}}', '{{paymentSummary}}'],
  },
  DEPARTURE_ALERT: {
    name: 'A departure is in doubt, to staff',
    triggers: [{ event: 'DEPARTURE_SHORT' }, { event: 'DEPARTURE_LACKS_RESOURCES' }],
    audience: 'WORKSPACE_ADMIN',
    since: 2,
  },
  DISPATCHER_ALERT: {
    name: 'Sending is paused, to staff',
    triggers: [{ event: 'DISPATCHER_PAUSED' }],
    audience: 'WORKSPACE_ADMIN',
    since: 2,
  },
  ERROR_REPORT: {
    name: 'Error report',
    triggers: [{ event: 'NOTIFICATION_FAILED' }],
    audience: 'SUPPORT',
  },
} satisfies ManagedActions;
