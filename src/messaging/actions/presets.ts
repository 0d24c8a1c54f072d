// Starting points for a new action.
import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import type { Language } from '../../domain/workspaces/workspace-input.ts';
import { changed } from '../../platform/changes.ts';
import { parse } from '../../platform/input.ts';
import { languageOf } from '../templates/words.ts';
import { type ActionChanges, type ActionInput, actionChanges } from './action-input.ts';
import {
  allOf,
  CONFIRMATION_GROUP,
  RECEIPT_GROUP,
  REMINDER_GROUP,
  rule,
} from './built-in/managed-action.ts';
import { RECEIPT, REMINDER } from './built-in/payment-mails.ts';
import type { ActionView } from './find-actions.ts';
import { type Letter, letter } from './letters.ts';
import { createAction } from './save-action.ts';

interface Preset {
  action: ActionChanges & { name: string; code: string };
  letters?: Record<Language, Letter>;
}

const PRESETS = {
  BLANK: {
    action: { name: 'Blank', code: 'blank', email: { subject: '{{workspace}}', html: '' } },
  },
  ORDER_CONFIRMATION: {
    action: {
      name: 'Order Confirmation',
      code: 'order-confirmation',
      priorityGroup: CONFIRMATION_GROUP,
      priority: 1,
      triggers: [{ event: 'ORDER_CREATED_INTERNALLY' }, { event: 'ORDER_CREATED_EXTERNALLY' }],
      email: { attachments: ['CALENDAR'] },
    },
    letters: {
      en: letter(
        'Your booking {{orderCode}}: {{tripName}}',
        'Thank you for your booking',
        'Hello {{clientFirstName}}, here is your booking with {{workspace}}.',
        '{{orderCodeBlock}}',
        '{{orderInformation}}',
        '{{#if orderExpiry}}{{linkToPayments}}{{else}}{{linkToOverview}}{{/if}}',
      ),
      is: letter(
        'Bókunin þín {{orderCode}}: {{tripName}}',
        'Takk fyrir bókunina',
        'Halló {{clientFirstName}}, hér er bókunin þín hjá {{workspace}}.',
        '{{orderCodeBlock}}',
        '{{orderInformation}}',
        '{{#if orderExpiry}}{{linkToPayments}}{{else}}{{linkToOverview}}{{/if}}',
      ),
    },
  },
  PAYMENT_CONFIRMATION: {
    action: {
      name: 'Payment Confirmation',
      code: 'payment-confirmation',
      priorityGroup: RECEIPT_GROUP,
      priority: 1,
      triggers: [{ event: 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' }],
    },
    letters: RECEIPT,
  },
  PAYMENT_REMINDER: {
    action: {
      name: 'Payment Reminder',
      code: 'payment-reminder',
      priorityGroup: REMINDER_GROUP,
      priority: 1,
      triggers: [
        {
          daily: true,
          conditions: [
            { field: 'BALANCE', operator: 'LARGER_THAN', value: '0' },
            { field: 'ORDER_STATUS', operator: 'NOT_EQUAL', value: 'DRAFT' },
            { field: 'ORDER_STATUS', operator: 'NOT_EQUAL', value: 'CANCELLED' },
          ],
          filter: allOf(rule('order.fullyPaidDate', 'Exists', false)),
        },
      ],
    },
    letters: REMINDER,
  },
  WEBHOOK_BLANK: { action: { name: 'Webhook Blank', code: 'webhook', webhook: {} } },
} satisfies Record<string, Preset>;

export const presetName = z.enum(Object.keys(PRESETS) as (keyof typeof PRESETS)[]).meta({
  title: 'ActionPreset',
  description:
    'The three with a text replace the built-in mail of their kind. WEBHOOK_BLANK needs a url and a secret.',
});

/** The preset in the workspace's language, with `input` laid over it. */
export function createActionFromPreset(
  ctx: Context,
  name: z.output<typeof presetName>,
  input: ActionChanges = {},
): Promise<ActionView> {
  const { action, letters }: Preset = PRESETS[name];
  const { email, ...changes } = parse(actionChanges, input);
  const mail = { ...letters?.[languageOf(ctx.workspace)], ...action.email };
  // With the text part left out, it follows whatever the operator makes of the HTML.
  const content = action.webhook ? email : changed(mail, { text: null, ...email });
  return createAction(ctx, changed(action, { ...changes, email: content }) as ActionInput);
}
