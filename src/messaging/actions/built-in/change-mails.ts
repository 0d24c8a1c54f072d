import { ORDER_BLOCKS } from '../letters.ts';
import type { ManagedActions } from './managed-action.ts';
import { allOf, rule } from './managed-action.ts';

export const CHANGE_MAILS = {
  ORDER_RESCHEDULE: {
    name: 'Booking moved',
    triggers: [{ event: 'ORDER_RESCHEDULED' }],
    attachments: ['CALENDAR'],
    blocks: ['{{changeSummary}}', ...ORDER_BLOCKS],
  },
  ORDER_CHANGE_NOTICE: {
    name: 'Booking changed',
    since: 2,
    triggers: [
      { event: 'ORDER_UPDATED', filter: allOf(rule('data.concernsGuest', 'BoolMatch', true)) },
    ],
    attachments: ['CALENDAR'],
    blocks: ['{{changeSummary}}', ...ORDER_BLOCKS],
  },
  CHANGE_LINK: {
    name: 'Link to move or cancel',
    triggers: [{ event: 'CHANGE_LINK_REQUESTED' }],
    blocks: ['{{linkToChanges}}', '{{tripInformation}}'],
  },
  SECOND_TRIP: {
    name: 'A free second trip',
    since: 2,
    triggers: [
      { event: 'SECOND_TRIP_GIVEN', filter: allOf(rule('order.isResold', 'BoolMatch', false)) },
    ],
    blocks: ['{{secondTripInformation}}'],
  },
  TICKETS_READY: {
    name: 'Tickets ready',
    triggers: [
      { event: 'TICKETS_ISSUED', filter: allOf(rule('order.isResold', 'BoolMatch', false)) },
    ],
    blocks: ['{{linkToVoucher}}', '{{tripInformation}}'],
  },
} satisfies ManagedActions;
