import type { ManagedActions } from './managed-action.ts';
import { allOf, rule } from './managed-action.ts';

export const ENROLLMENT_MAILS = {
  ENROLLMENT_STATUS: {
    name: 'Subscription status',
    triggers: [
      { event: 'ENROLLMENT_ACTIVATED' },
      { event: 'ENROLLMENT_PAUSED' },
      { event: 'ENROLLMENT_TERMINATED', filter: allOf(rule('data.from', 'NotExact', 'INITIAL')) },
    ],
    blocks: ['{{enrollmentInformation}}', '{{linkToPayments}}'],
  },
} satisfies ManagedActions;
