import type { ManagedActions } from './managed-action.ts';
import { allOf, anyOf, rule } from './managed-action.ts';

export const DETAILS_REMINDER = 'DETAILS_REMINDER';

/** A reseller's guest is the reseller's to ask, and a walk-in has no address. */
const WHILE_MISSING = allOf(
  rule('order.status', 'Exact', 'CONFIRMED'),
  anyOf(...[-14, -7, -3, -1].map((days) => rule('order.startDate', 'Exact', days))),
  anyOf(
    rule('order.lacksAnswers', 'BoolMatch', true),
    rule('order.lacksPickup', 'BoolMatch', true),
  ),
  rule('order.isOnAccount', 'BoolMatch', false),
  rule('client.email', 'Exists', true),
);

export const DETAILS_MAILS = {
  [DETAILS_REMINDER]: {
    name: 'Answers or pick-up missing',
    since: 2,
    triggers: [{ daily: true, filter: WHILE_MISSING }],
    blocks: ['{{missingDetails}}', '{{tripInformation}}'],
  },
} satisfies ManagedActions;
