// What a payment provider must do. Amounts are in ISO 4217 minor units: each adapter converts.
import type { PaymentAttempt, ProviderType, Refund } from '../../platform/database/client.ts';
import type { Money } from '../../platform/money.ts';
import type { Contact } from '../clients/client-input.ts';

export interface Checkout {
  attempt: PaymentAttempt;
  /** For the customer: "Fjord Tours: K7QM-3XFD". */
  description: string;
  contact: Contact;
  language: string;
  /** The workspace's. */
  country: string | null;
  /** Where the customer comes back to, by GET or POST, having paid or not. */
  returnUrl: string;
  callbackUrl: string;
  now: Date;
}

/** An address to go to, or with `formData`, one to post that form to. */
export interface Link {
  url: string;
  formData?: Record<string, string>;
  externalId?: string;
  /** Where the provider cannot keep to the attempt's own expiry. */
  expiresAt?: Date;
}

export type PaymentOutcome =
  | {
      status: 'PAID';
      /** What was paid, where the provider says. It is checked against the attempt. */
      amount?: Money;
      /** The provider's id for the payment, by which it is refunded. */
      transactionId?: string;
      /** Only its last four digits are kept. */
      card?: string;
    }
  | { status: 'FAILED' | 'EXPIRED'; detail?: string }
  /** A success that cannot be trusted. Staff are told, and nothing is counted. */
  | { status: 'UNPROVEN'; detail: string };

export interface RefundOutcome {
  status: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  externalId?: string;
  detail?: string;
}

export type Notice =
  { attempt: PaymentAttempt; outcome: PaymentOutcome } | { refund: Refund; outcome: RefundOutcome };

export interface Callback {
  /** The address that the provider was given. */
  url: string;
  headers: Headers;
  /** The bytes as they came. */
  body: Buffer;
  now: Date;
  /** These find only what belongs to this provider and workspace, and nothing for an empty key. */
  findAttempt(key: {
    reference?: string | null;
    externalId?: string | null;
  }): Promise<PaymentAttempt | null>;
  findRefund(key: { id?: string | null; externalId?: string | null }): Promise<Refund | null>;
}

export interface RefundRequest {
  refund: Refund;
  attempt: PaymentAttempt;
  transactionId: string | null;
  now: Date;
}

/** A method throws where the provider did not answer, and so the outcome is unknown. */
export interface Gateway {
  open(checkout: Checkout, signal: AbortSignal): Promise<Link>;
  /** Throws INVALID_CREDENTIALS unless it is genuine. `reply` is what the provider wants back. */
  readCallback(
    callback: Callback,
    signal: AbortSignal,
  ): Promise<{ notices: Notice[]; reply?: string }>;
  /** For a provider that sends signed news with the returning customer. Others' is passed over. */
  readReturn?(callback: Callback): Promise<Notice[]>;
  /** Undefined while it is still open. */
  check?(
    attempt: PaymentAttempt,
    now: Date,
    signal: AbortSignal,
  ): Promise<PaymentOutcome | undefined>;
  /** Makes a link unpayable. */
  close?(attempt: PaymentAttempt, signal: AbortSignal): Promise<void>;
  /** Called once for each refund. */
  refund?(request: RefundRequest, signal: AbortSignal): Promise<RefundOutcome>;
  /** For a pending refund, also one whose first request was lost. It must never refund twice. */
  checkRefund?(request: RefundRequest, signal: AbortSignal): Promise<RefundOutcome>;
}

declare module '../context/context.ts' {
  interface Services {
    gateway(type: ProviderType, config: object): Promise<Gateway>;
  }
}
