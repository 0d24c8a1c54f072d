// What a payment provider must do. Amounts are in ISO 4217 minor units: each adapter converts.
import type {
  PaymentAttempt,
  ProviderType,
  Refund,
  RefundKind,
} from '../../platform/database/client.ts';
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
      /** The provider has taken it back since. */
      reversal?: { detail?: string };
    }
  /** The customer has done their part, and a bank has yet to pay. */
  | { status: 'UNDER_WAY' }
  | { status: 'FAILED' | 'EXPIRED'; detail?: string }
  /** A success that cannot be trusted. Staff are told, and nothing is counted. */
  | { status: 'UNPROVEN'; detail: string };

export interface RefundOutcome {
  status: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  externalId?: string;
  detail?: string;
}

/** Money that goes back though Waypost did not ask for it. A dispute that is lost has SUCCEEDED. */
export interface ProviderRefund extends RefundOutcome {
  kind: Exclude<RefundKind, 'REFUND'>;
  externalId: string;
  amount: Money;
  /** Where the provider's word does not tell it from a refund that Waypost has asked for. */
  mayBeOurs?: boolean;
}

export type Notice =
  | { attempt: PaymentAttempt; outcome: PaymentOutcome }
  | { attempt: PaymentAttempt; providerRefund: ProviderRefund }
  /** What was said of a payment cannot be booked. Staff are told. */
  | { attempt: PaymentAttempt; doubt: string }
  | { refund: Refund; outcome: RefundOutcome };

/** These find only what belongs to this provider and workspace, and nothing for an empty key. */
export interface Finders {
  findAttempt(key: {
    reference?: string | null;
    externalId?: string | null;
    transactionId?: string | null;
  }): Promise<PaymentAttempt | null>;
  findRefund(key: { id?: string | null; externalId?: string | null }): Promise<Refund | null>;
}

export interface Callback extends Finders {
  /** The address that the provider was given. */
  url: string;
  query: URLSearchParams;
  headers: Headers;
  /** The bytes as they came. */
  body: Buffer;
  now: Date;
}

export interface Listing extends Finders {
  refundsSince: Date;
  disputesSince: Date;
  now: Date;
}

/** The provider said no, so it is certain that nothing was done. */
export class Refusal extends Error {
  readonly statusCode: number;

  constructor(message: string, statusCode: number) {
    super(message);
    this.statusCode = statusCode;
  }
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
  /** For a pending refund or dispute, also one whose request was lost. It never refunds twice. */
  checkRefund?(request: RefundRequest, signal: AbortSignal): Promise<RefundOutcome>;
  /** The account's refunds and disputes, for those whose callbacks were lost. */
  listRefunds?(listing: Listing, signal: AbortSignal): Promise<Notice[]>;
}

declare module '../context/context.ts' {
  interface Services {
    gateway(type: ProviderType, config: object): Promise<Gateway>;
  }
}
