import { ORDER_BLOCKS } from '../letters.ts';
import type { ManagedActions } from './managed-action.ts';
import { allOf, CONFIRMATION_GROUP, rule } from './managed-action.ts';

export const ORDER_MAILS = {
  ORDER_RECEIVED: {
    name: 'Booking received',
    triggers: [{ event: 'ORDER_PENDING' }],
    priorityGroup: CONFIRMATION_GROUP,
    blocks: ['{{linkToPayments}}', '{{orderCodeBlock}}', '{{orderInformation}}'],
  },
  ORDER_CONFIRMATION: {
    name: 'Booking confirmation',
    triggers: [{ event: 'ORDER_CONFIRMED' }],
    priorityGroup: CONFIRMATION_GROUP,
    attachments: ['CALENDAR'],
    blocks: ['{{missingDetails}}', ...ORDER_BLOCKS, '{{linkToVoucher}}'],
  },
  ORDER_REJECTION: {
    name: 'Booking declined',
    triggers: [{ event: 'ORDER_REJECTED' }],
    blocks: ['{{tripInformation}}', '{{linkToOverview}}'],
  },
  ORDER_CANCELLATION: {
    name: 'Booking cancelled',
    triggers: [{ event: 'ORDER_CANCELLED', filter: allOf(rule('data.from', 'NotExact', 'DRAFT')) }],
    attachments: ['CALENDAR'],
    blocks: ['{{linkToChanges}}', '{{tripInformation}}', '{{linkToOverview}}'],
  },
  ORDER_OVERVIEW: {
    name: 'Order Overview',
    triggers: [{ manual: 'ORDER_TOP_MENU' }],
    attachments: ['ORDER_OVERVIEW_PDF'],
    blocks: ['{{customMessage}}', ...ORDER_BLOCKS],
  },
  TRIP_EMAIL: {
    name: 'Trip Email',
    triggers: [{ manual: 'ORDER_ITEM_OVERVIEW' }],
    audience: 'PARTICIPANTS',
    blocks: ['{{customMessage}}', '{{tripInformation}}'],
  },
  QUOTATION_STATUS: {
    name: 'Quotation status',
    triggers: ['REQUESTED', 'PROCESSING', 'PROPOSED', 'REJECTED', 'FULFILLED'].map((it) => ({
      event: `QUOTATION_${it}`,
    })),
    blocks: ['{{quotationInformation}}', '{{linkToQuotation}}'],
  },
} satisfies ManagedActions;
