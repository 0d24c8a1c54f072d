// Starting points for a new action.

import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { changed } from '../../platform/changes.ts';
import { parse } from '../../platform/input.ts';
import { LANGUAGES } from '../../platform/languages/catalogues.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { type ActionChanges, type ActionInput, actionChanges } from './action-input.ts';
import {
  allOf,
  CONFIRMATION_GROUP,
  RECEIPT_GROUP,
  REMINDER_GROUP,
  rule,
} from './built-in/managed-action.ts';
import { PAYMENT_MAILS } from './built-in/payment-mails.ts';
import type { ActionView } from './find-actions.ts';
import type { MailName } from './letters.ts';
import { letterOf } from './letters.ts';
import { createAction } from './save-action.ts';

interface Preset {
  action: ActionChanges & { name: string; code: string };
  letter?: [name: MailName, blocks: string[]];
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
    letter: [
      'BOOKING_PRESET',
      [
        '{{orderCodeBlock}}',
        '{{orderInformation}}',
        '{{#if orderExpiry}}{{linkToPayments}}{{else}}{{linkToOverview}}{{/if}}',
      ],
    ],
  },
  PAYMENT_CONFIRMATION: {
    action: {
      name: 'Payment Confirmation',
      code: 'payment-confirmation',
      priorityGroup: RECEIPT_GROUP,
      priority: 1,
      triggers: [{ event: 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE' }],
    },
    letter: ['PAYMENT_RECEIPT', PAYMENT_MAILS.PAYMENT_RECEIPT.blocks],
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
    letter: ['PAYMENT_REMINDER', PAYMENT_MAILS.PAYMENT_REMINDER.blocks],
  },
  WEBHOOK_BLANK: { action: { name: 'Webhook Blank', code: 'webhook', webhook: {} } },
} satisfies Record<string, Preset>;

export const presetName = z.enum(Object.keys(PRESETS) as (keyof typeof PRESETS)[]).meta({
  title: 'ActionPreset',
  description:
    'The three with a text replace the built-in mail of their kind. WEBHOOK_BLANK needs a url and a secret.',
});

function translationsOf(own: string, [name, blocks]: NonNullable<Preset['letter']>): object[] {
  return LANGUAGES.filter((it) => it !== own).map((language) => {
    const { subject, html } = letterOf(staffOf({ language }), name, blocks);
    return { language, subject, html };
  });
}

/** The preset in the workspace's language and translated, with `input` laid over it. */
export function createActionFromPreset(
  ctx: Context,
  name: z.output<typeof presetName>,
  input: ActionChanges = {},
): Promise<ActionView> {
  const { action, letter }: Preset = PRESETS[name];
  const { email, ...changes } = parse(actionChanges, input);
  const isReworded = email?.subject ?? email?.html ?? email?.text;
  const mail = {
    ...(letter && letterOf(staffOf(ctx.workspace), ...letter)),
    ...(letter && !isReworded && { translations: translationsOf(ctx.workspace.language, letter) }),
    ...action.email,
  };
  // With the text part left out, it follows whatever the operator makes of the HTML.
  const content = action.webhook ? email : changed(mail, { text: null, ...email });
  return createAction(ctx, changed(action, { ...changes, email: content }) as ActionInput);
}
