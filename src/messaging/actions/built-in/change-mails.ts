import { letter, ORDER_BLOCKS } from '../letters.ts';
import { allOf, type ManagedAction, rule } from './managed-action.ts';

export const CHANGE_MAILS: Record<string, ManagedAction> = {
  ORDER_RESCHEDULE: {
    name: 'Booking moved',
    triggers: [{ event: 'ORDER_RESCHEDULED' }],
    attachments: ['CALENDAR'],
    letters: {
      en: letter(
        'Booking {{orderCode}} has moved: {{tripName}}',
        'Your booking has a new time',
        'Hello {{clientFirstName}}, your trip now leaves on {{orderDeparture}}. {{data.reason}}',
        ...ORDER_BLOCKS,
      ),
      is: letter(
        'Bókun {{orderCode}} hefur verið færð: {{tripName}}',
        'Bókunin þín hefur nýjan tíma',
        'Halló {{clientFirstName}}, ný brottför: {{orderDeparture}}. {{data.reason}}',
        ...ORDER_BLOCKS,
      ),
    },
  },
  TICKETS_READY: {
    name: 'Tickets ready',
    triggers: [
      { event: 'TICKETS_ISSUED', filter: allOf(rule('order.isResold', 'BoolMatch', false)) },
    ],
    letters: {
      en: letter(
        'Your tickets for {{tripName}}',
        'Your tickets are ready',
        'Hello {{clientFirstName}}, show them on your phone or on paper.',
        '{{linkToVoucher}}',
        '{{tripInformation}}',
      ),
      is: letter(
        'Miðarnir þínir: {{tripName}}',
        'Miðarnir þínir eru tilbúnir',
        'Halló {{clientFirstName}}, sýndu þá í símanum eða á pappír.',
        '{{linkToVoucher}}',
        '{{tripInformation}}',
      ),
    },
  },
};
