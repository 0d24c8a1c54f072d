// A rendered message, as a delivery stores it.

import type { LinkPurpose } from '../domain/accounts/single-use-tokens.ts';
import type { Standing } from './as-it-stood.ts';

/** What an account mail needs for its token to be made. Trusted: no operator wrote its text. */
export type LinkOrder = { userId: string; purpose: LinkPurpose; isTrusted: boolean };

/** Files that are made from the order when a mail is sent. */
export const DOCUMENT_KINDS = [
  'CALENDAR',
  'ORDER_OVERVIEW_PDF',
  'SELECTED_INVOICE_PDF',
  'GIFT_CERTIFICATE_PDF',
  'BOOKING_ATTACHMENTS',
  'EXTERNAL_ATTACHMENTS',
] as const;

export type DocumentKind = (typeof DOCUMENT_KINDS)[number];

type Named = { filename: string; contentType?: string };

/** Where an attachment comes from. Only code can name a path. */
export type AttachmentSource =
  | { document: DocumentKind }
  | (Named & { fileId: string })
  | (Named & { base64: string })
  | (Named & { href: string })
  | (Named & { path: string });

export type EmailMessage = {
  from: { name: string; address: string };
  to: string;
  cc?: string[];
  bcc?: string[];
  replyTo?: string;
  subject: string;
  html?: string;
  text?: string;
  attachments?: AttachmentSource[];
  trackOpens?: boolean;
  /** The ids of what it is about besides the order, from which its documents are made. */
  about?: Record<string, string>;
  link?: LinkOrder;
  /** Its guest's, if they have one. */
  language?: string;
  /** Of marketing, and only while it is being sent. */
  unsubscribeUrl?: string;
};

export const TELEGRAM_PART_TYPES = ['PLAINTEXT', 'MARKDOWN', 'HTML', 'IMAGE', 'VIDEO'] as const;

/** `content` is the text, already escaped for its type, or the address of an image or a video. */
export type TelegramPart = { type: (typeof TELEGRAM_PART_TYPES)[number]; content: string };

export type TelegramMessage = { to: string; parts: TelegramPart[] };

/** `to` is in E.164 form. */
export type SmsMessage = { to: string; text: string; language?: string };

/** The body is kept as text, so that every attempt signs and sends the same bytes. */
export type WebhookMessage = { to: string; event: string; body: string };

/** Stands in for the messages that a registered function has yet to make. */
export type TemplateCall = {
  template: string;
  input: Record<string, unknown>;
  standing?: Standing;
};

export type Message = EmailMessage | TelegramMessage | SmsMessage | WebhookMessage;
