// Starting points for a new action.
import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import type { Language } from '../../domain/workspaces/workspace-input.ts';
import { changed, parse } from '../../platform/input.ts';
import { languageOf } from '../templates/words.ts';
import { type ActionChanges, type ActionInput, actionChanges } from './action-input.ts';
import type { ActionView } from './find-actions.ts';
import { type Letter, letter, ORDER_BLOCKS } from './letters.ts';
import { CONFIRMATION_GROUP } from './managed.ts';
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
        ...ORDER_BLOCKS,
      ),
      is: letter(
        'Bókunin þín {{orderCode}}: {{tripName}}',
        'Takk fyrir bókunina',
        'Halló {{clientFirstName}}, hér er bókunin þín hjá {{workspace}}.',
        ...ORDER_BLOCKS,
      ),
    },
  },
  PAYMENT_CONFIRMATION: {
    action: {
      name: 'Payment Confirmation',
      code: 'payment-confirmation',
      triggers: [{ event: 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' }],
    },
    letters: {
      en: letter(
        'Payment received for booking {{orderCode}}',
        'Thank you for your payment',
        'Hello {{clientFirstName}}, you have now paid {{orderPaid}} of {{orderTotal}}.',
        '{{linkToPayments}}',
      ),
      is: letter(
        'Greiðsla móttekin vegna bókunar {{orderCode}}',
        'Takk fyrir greiðsluna',
        'Halló {{clientFirstName}}, þú hefur nú greitt {{orderPaid}} af {{orderTotal}}.',
        '{{linkToPayments}}',
      ),
    },
  },
  PAYMENT_REMINDER: {
    action: {
      name: 'Payment Reminder',
      code: 'payment-reminder',
      triggers: [
        {
          daily: true,
          conditions: [
            { field: 'BALANCE', operator: 'LARGER_THAN', value: '0' },
            { field: 'ORDER_STATUS', operator: 'NOT_EQUAL', value: 'DRAFT' },
            { field: 'ORDER_STATUS', operator: 'NOT_EQUAL', value: 'CANCELLED' },
          ],
          filter: {
            mode: 'And',
            items: [
              {
                Rule: {
                  input_key: 'order.fullyPaidDate',
                  match_mode: 'Exists',
                  target_value: false,
                },
              },
            ],
          },
        },
      ],
    },
    letters: {
      en: letter(
        'A reminder about booking {{orderCode}}',
        'A payment is outstanding',
        'Hello {{clientFirstName}}, a part of your booking for {{tripName}} is still to be paid.',
        '{{customMessage}}',
        '{{balanceDue}}',
        '{{linkToPayments}}',
      ),
      is: letter(
        'Áminning vegna bókunar {{orderCode}}',
        'Greiðsla er útistandandi',
        'Halló {{clientFirstName}}, enn á eftir að greiða fyrir bókunina þína: {{tripName}}.',
        '{{customMessage}}',
        '{{balanceDue}}',
        '{{linkToPayments}}',
      ),
    },
  },
  WEBHOOK_BLANK: { action: { name: 'Webhook Blank', code: 'webhook', webhook: {} } },
} satisfies Record<string, Preset>;

export const presetName = z.enum(Object.keys(PRESETS) as (keyof typeof PRESETS)[]).meta({
  title: 'ActionPreset',
  description:
    'ORDER_CONFIRMATION replaces the built-in mail. WEBHOOK_BLANK needs a url and a secret.',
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
