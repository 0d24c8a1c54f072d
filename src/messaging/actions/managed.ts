// The actions that every workspace has. Their texts live here, so a release can improve them.
import type { EventName } from '../../domain/events/names.ts';
import type { Language } from '../../domain/workspaces/workspace-input.ts';
import type { EmailContent } from '../templates/render-email.ts';

export interface ManagedAction {
  name: string;
  events: EventName[];
  content: Record<Language, EmailContent>;
}

/** A mail from a heading and paragraphs. A paragraph that is only a block stands bare. */
function letter(subject: string, heading: string, ...paragraphs: string[]): EmailContent {
  const html = paragraphs.map((it) => (/^\{\{\w+\}\}$/.test(it) ? it : `<p>${it}</p>`));
  return {
    subject,
    html: [`<h1 style="font-size:24px;line-height:1.25">${heading}</h1>`, ...html].join('\n'),
    text: [heading, ...paragraphs].join('\n\n'),
  };
}

const ORDER_BLOCKS = ['{{orderCodeBlock}}', '{{orderInformation}}', '{{linkToOverview}}'];

export const MANAGED_ACTIONS: Record<string, ManagedAction> = {
  ORDER_CONFIRMATION: {
    name: 'Booking confirmation',
    events: ['ORDER_CONFIRMED'],
    content: {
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
};
