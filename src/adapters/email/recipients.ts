// A server answers for each recipient apart, so a mail may go to some now and to others later.
// A delivery's `partsSent` has a bit for each that needs no further attempt.

import { type ReadyEmail, SendFailure } from '../../messaging/transport.ts';
import { mailboxKey } from '../../platform/typed/mailbox.ts';

/** The column holds 31 bits. Further copies share the last, and so may get only one attempt. */
const LAST_BIT = 30;

export const MAIN_HAS_GONE = "The recipient's mail has gone";

export interface Recipient {
  address: string;
  bit: number;
  isCopy: boolean;
}

/** What the server said to one recipient that it did not take. */
export interface Refusal {
  recipient: Recipient;
  failure: SendFailure;
}

/** Those that are still to get it: each once, and the main one first. */
export function recipientsDue({ to, cc, bcc }: ReadyEmail, settled: number): Recipient[] {
  const named = [to, ...(cc ?? []), ...(bcc ?? [])];
  const mailboxes = named.map(mailboxKey);
  return named
    .filter((address, at) => mailboxes.indexOf(mailboxKey(address)) === at)
    .map((address, at) => ({ address, bit: 1 << Math.min(at, LAST_BIT), isCopy: at > 0 }))
    .filter(({ bit }) => !(settled & bit));
}

/** The bits of those that have it now, and of the copies that never will. */
export function settledAmong(due: Recipient[], refusals: Refusal[]): number {
  const open = refusals.filter(
    ({ recipient, failure }) => !(recipient.isCopy && failure.options.final),
  );
  return due
    .filter((it) => !open.some(({ recipient }) => recipient === it))
    .reduce((bits, { bit }) => bits | bit, 0);
}

export function refusedCopies(refusals: Refusal[]): string[] {
  return refusals
    .filter(({ recipient }) => recipient.isCopy)
    .map(({ recipient, failure }) => `No copy to ${recipient.address}: ${failure.message}`);
}

/** The main recipient's refusal decides. Without one, the delivery waits for its copies. */
export function unfinished(refusals: Refusal[]): SendFailure {
  const own = refusals.find(({ recipient }) => !recipient.isCopy)?.failure;
  const words = [own?.message ?? MAIN_HAS_GONE, ...refusedCopies(refusals)];
  const ofAccount = refusals.find(({ failure }) => failure.options.pauses)?.failure;
  return new SendFailure(words.join('; '), (own ?? ofAccount)?.options);
}
