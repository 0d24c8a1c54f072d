// What the pipeline needs from the outside world. The adapters implement it.
import type { DispatcherType } from '../platform/database/client.ts';
import type { DocumentKind, EmailMessage, SmsMessage, TelegramMessage } from './message.ts';
import type { Subject } from './subject.ts';

export interface Attachment {
  filename: string;
  contentType?: string;
  content: Buffer;
}

/** A mail whose attachments have been fetched. */
export type ReadyEmail = Omit<EmailMessage, 'attachments' | 'trackOpens'> & {
  attachments: Attachment[];
};

export interface Parcel<Message> {
  /** The same at every attempt, so that a receiver can drop a repeat. */
  id: string;
  message: Message;
  /** Fires when the attempt's time is up. */
  signal: AbortSignal;
  /** Where the provider should report on this message. */
  reportUrl: string;
  /** Of a reminder: the milliseconds after which it should no longer arrive. */
  validFor?: number;
  /** How far earlier attempts came, in the transport's own count, and how to record more. */
  partsSent: number;
  onPartSent(count: number): Promise<void>;
}

export interface Receipt {
  /** SUBMITTED: it has been handed on. DELIVERED: the recipient has it. */
  status: 'SUBMITTED' | 'DELIVERED';
  /** What the other side said. */
  detail: string;
  httpStatus?: number;
  /** The id by which the provider's later reports name the message. */
  providerId?: string;
}

export interface Transport<Message> {
  send(parcel: Parcel<Message>): Promise<Receipt>;
  /** Logs in and sends nothing. Throws where a message could not go. */
  verify(signal: AbortSignal): Promise<void>;
  close?(): void;
}

export interface FailureOptions {
  /** Set where trying again is pointless. BOUNCED: the fault lies with the recipient. */
  final?: 'ERROR' | 'BOUNCED';
  /**
   * Set where the fault lies with the account, so that no other message would fare better. An outage
   * pauses the dispatcher only if it lasts, and a refused sender only for mail from that address.
   */
  pauses?: 'AT_ONCE' | 'IF_IT_LASTS' | 'THIS_SENDER';
  /** The least time to wait before trying again, in milliseconds. */
  wait?: number;
  httpStatus?: number;
}

/** A refusal that the transport understands. Any other error counts as a passing fault. */
export class SendFailure extends Error {
  readonly options: FailureOptions;

  constructor(message: string, options: FailureOptions = {}) {
    super(message);
    this.options = options;
  }
}

export interface Web {
  /** Keeps at most `maxBytes` of the reply, and follows no redirect. */
  request(request: {
    url: string;
    method: 'GET' | 'POST' | 'PUT';
    headers?: Record<string, string>;
    body?: string;
    maxBytes: number;
    /** Where the status is what counts: the milliseconds for which the body is waited for. */
    bodyPatience?: number;
    signal: AbortSignal;
  }): Promise<{
    status: number;
    header(name: string): string | undefined;
    body: Buffer;
    isCut: boolean;
  }>;
  close(): void;
}

/** Makes the files of one kind about a subject: none, where they do not apply to it. */
export type Document = (subject: Subject) => Promise<Attachment[]>;

export type AnyTransport =
  Transport<ReadyEmail> | Transport<TelegramMessage> | Transport<SmsMessage>;

/** The kinds that are made, and not uploaded. */
export type MadeDocument = Exclude<DocumentKind, 'BOOKING_ATTACHMENTS' | 'EXTERNAL_ATTACHMENTS'>;

export interface Adapters {
  /** The transport for a dispatcher's configuration. The same configuration gives the same one. */
  transport(type: DispatcherType, config: object): Promise<AnyTransport>;
  web(): Promise<Web>;
  document(kind: MadeDocument): Promise<Document>;
}

declare module '../domain/context/context.ts' {
  interface Services {
    /** For the pages, which hand out the same files as the mails. */
    document: Adapters['document'];
  }
}
