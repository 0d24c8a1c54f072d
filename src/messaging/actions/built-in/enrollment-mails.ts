import { letter } from '../letters.ts';
import { allOf, type ManagedAction, rule } from './managed-action.ts';

function byStatus(active: string, overdue: string, paused: string, ended: string): string {
  return (
    `{{#if (eq data.enrollmentStatus "ACTIVE")}}${active}` +
    `{{else if (eq data.pauseReason "OVERDUE")}}${overdue}` +
    `{{else if (eq data.enrollmentStatus "PAUSED")}}${paused}{{else}}${ended}{{/if}}`
  );
}

export const ENROLLMENT_MAILS: Record<string, ManagedAction> = {
  ENROLLMENT_STATUS: {
    name: 'Subscription status',
    triggers: [
      { event: 'ENROLLMENT_ACTIVATED' },
      { event: 'ENROLLMENT_PAUSED' },
      { event: 'ENROLLMENT_TERMINATED', filter: allOf(rule('data.from', 'NotExact', 'INITIAL')) },
    ],
    letters: {
      en: letter(
        '{{planName}}: {{enrollmentStatus}}',
        'About your subscription',
        `Hello {{clientFirstName}}, ${byStatus(
          'your subscription is active.',
          'your subscription is paused, as {{orderAmountDue}} is overdue. It goes on as soon as that is paid.',
          'your subscription is paused. No new period starts until it is resumed.',
          'your subscription has ended, and will not be renewed.',
        )}`,
        '{{enrollmentInformation}}',
        '{{linkToPayments}}',
      ),
      is: letter(
        '{{planName}}: {{enrollmentStatus}}',
        'Um áskriftina þína',
        `Halló {{clientFirstName}}, ${byStatus(
          'áskriftin þín er virk.',
          'áskriftin þín er í bið vegna vanskila: {{orderAmountDue}}. Hún heldur áfram um leið og greitt er.',
          'áskriftin þín er í bið. Nýtt tímabil hefst ekki fyrr en hún er virkjuð aftur.',
          'áskriftinni þinni er lokið og hún verður ekki endurnýjuð.',
        )}`,
        '{{enrollmentInformation}}',
        '{{linkToPayments}}',
      ),
    },
  },
};
