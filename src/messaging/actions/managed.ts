// The actions that every workspace has. Their texts live here, so a release can improve them.
import type { z } from 'zod';
import type { Language } from '../../domain/workspaces/workspace-input.ts';
import type { Audience } from '../render/recipients.ts';
import type { triggerInput } from '../triggers/trigger-input.ts';
import type { EmailContent } from './content-input.ts';
import { type Letter, letter, ORDER_BLOCKS } from './letters.ts';

export interface ManagedAction {
  name: string;
  triggers: z.input<typeof triggerInput>[];
  letters: Record<Language, Letter>;
  /** Default: the order's client. */
  audience?: Audience;
  attachments?: EmailContent['attachments'];
  priorityGroup?: string;
  startsOff?: boolean;
}

export const CONFIRMATION_GROUP = 'order-confirmation';

export const MANAGED_ACTIONS: Record<string, ManagedAction> = {
  ORDER_CONFIRMATION: {
    name: 'Booking confirmation',
    triggers: [{ event: 'ORDER_CONFIRMED' }],
    priorityGroup: CONFIRMATION_GROUP,
    attachments: ['CALENDAR'],
    letters: {
      en: letter(
        'Booking {{orderCode}} is confirmed: {{tripName}}',
        'Your booking is confirmed',
        'Hello {{clientFirstName}}, thank you for booking with {{workspace}}. See you soon!',
        ...ORDER_BLOCKS,
      ),
      is: letter(
        'Bókun {{orderCode}} er staðfest: {{tripName}}',
        'Bókunin þín er staðfest',
        'Halló {{clientFirstName}}, takk fyrir að bóka hjá {{workspace}}. Sjáumst fljótlega!',
        ...ORDER_BLOCKS,
      ),
    },
  },
  ERROR_REPORT: {
    name: 'Error report',
    triggers: [{ event: 'NOTIFICATION_FAILED' }],
    audience: 'SUPPORT',
    letters: {
      en: letter(
        'A message from {{workspace}} could not be sent',
        'A message has been given up',
        'The action {{data.actionCode}} could not reach {{data.recipient}} by {{data.channel}}.',
        'Cause: {{data.detail}}',
        'Once that is mended, retry the delivery {{data.deliveryId}}.',
      ),
      is: letter(
        'Ekki tókst að senda skilaboð frá {{workspace}}',
        'Hætt var við að senda skilaboð',
        'Aðgerðin {{data.actionCode}} náði ekki til {{data.recipient}} með {{data.channel}}.',
        'Ástæða: {{data.detail}}',
        'Þegar það hefur verið lagað má reyna sendinguna {{data.deliveryId}} aftur.',
      ),
    },
  },
};

export function managedActionOf({
  managed,
  code,
}: {
  managed: boolean;
  code: string;
}): ManagedAction | undefined {
  return managed && Object.hasOwn(MANAGED_ACTIONS, code) ? MANAGED_ACTIONS[code] : undefined;
}
