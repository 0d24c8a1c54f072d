import type { ManagedActions } from './managed-action.ts';
import { allOf, CONFIRMATION_GROUP, rule } from './managed-action.ts';

export const WAITING_MAILS = {
  WAITING_LIST_ENTRY: {
    name: 'On the waiting list',
    triggers: [{ event: 'WAITING_LIST_JOINED' }],
    blocks: ['{{linkToWaitingList}}'],
  },
  WAITING_LIST_NOTICE: {
    name: 'Awaited departure changed',
    since: 2,
    triggers: [
      { event: 'WAITING_LIST_CLOSED', filter: allOf(rule('data.calledOff', 'BoolMatch', true)) },
      { event: 'WAITING_LIST_RESCHEDULED' },
    ],
    blocks: ['{{#unless data.calledOff}}{{linkToWaitingList}}{{/unless}}'],
  },

  WAITING_LIST_OFFER: {
    name: 'Offer from the waiting list',
    triggers: [{ event: 'WAITING_LIST_OFFERED' }],
    // Above "Booking received" and the preset that replaces it, so that this is the one mail.
    priorityGroup: CONFIRMATION_GROUP,
    priority: 2,
    blocks: ['{{linkToOverview}}', '{{orderInformation}}'],
  },
} satisfies ManagedActions;
