import type { z } from 'zod';
import type { triggerInput } from '../../triggers/trigger-input.ts';
import type { EmailContent } from '../content-input.ts';
import type { MailName } from '../letters.ts';

/** Those whom only a managed action can address. */
export type ManagedAudience =
  'SUPPORT' | 'PARTICIPANTS' | 'SUPPLIER' | 'DELIVERY_PROVIDERS' | 'ACCOUNT';

export interface ManagedAction {
  name: string;
  triggers: z.input<typeof triggerInput>[];
  /** What stands below its words, which each language's catalogue has under its code. */
  blocks?: string[];
  /** Default: the order's client. */
  audience?: ManagedAudience | EmailContent['recipientType'];
  attachments?: EmailContent['attachments'];
  /** A preset in the same group replaces it. */
  priorityGroup?: string;
  priority?: number;
  /** The release that brought it, if not the first. In older workspaces it starts switched off. */
  since?: number;
}

export type ManagedActions = Partial<Record<MailName, ManagedAction>>;

export const CONFIRMATION_GROUP = 'order-confirmation';
export const RECEIPT_GROUP = 'payment-receipt';
export const REMINDER_GROUP = 'payment-reminder';

export function rule(input_key: string, match_mode: string, target_value: unknown): object {
  return { Rule: { input_key, match_mode, target_value } };
}

export const allOf = (...items: object[]): Record<string, unknown> => ({ mode: 'And', items });
export const anyOf = (...items: object[]): Record<string, unknown> => ({ mode: 'Or', items });
