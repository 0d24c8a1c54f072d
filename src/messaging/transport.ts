// What the pipeline needs from the outside world. The adapters implement it.

export type EmailMessage = {
  from: { name: string; address: string };
  to: string;
  subject: string;
  html?: string;
  text?: string;
};

export interface Parcel<Message> {
  /** The same at every attempt, so that a receiver can drop a repeat. */
  id: string;
  message: Message;
  signal: AbortSignal;
}

export interface Receipt {
  /** What the other side said. */
  detail: string;
}

export interface Transport<Message> {
  send(parcel: Parcel<Message>): Promise<Receipt>;
  close?(): void;
}

/** A refusal that the transport understands. Any other error counts as a passing fault. */
export class SendFailure extends Error {
  /** Whether trying again is pointless. */
  readonly permanent: boolean;
  /** The least time to wait first, in milliseconds. */
  readonly wait: number;

  constructor(message: string, { permanent = false, wait = 0 } = {}) {
    super(message);
    this.permanent = permanent;
    this.wait = wait;
  }
}
