// Resolvers of the fields that hold a customer's email address, which not all staff may read.
import { type Contact, mailboxOf } from '../../../domain/clients/client-input.ts';
import type { Context } from '../../../domain/context/context.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import { HIDDEN_EMAIL, hidesEmails, type Sale } from '../../../domain/orders/hidden-emails.ts';
import type { Participant } from '../../../platform/database/client.ts';

/** Where its address is hidden, it still tells whether there is one. */
type ShownContact = Contact & { hasEmail?: boolean };

function hasEmail(contact: Pick<ShownContact, 'email' | 'hasEmail'>): boolean {
  return contact.hasEmail ?? mailboxOf(contact) !== undefined;
}

export const HAS_EMAIL = {
  description: 'False where `email` is a placeholder, as for a walk-in. Nothing is sent to one.',
  resolve: hasEmail,
};

export function shownContact(sale: Sale, _: unknown, ctx: Context): ShownContact {
  const contact = sale.contact as Contact;
  if (!hidesEmails(ctx, sale)) return contact;
  return { ...contact, email: HIDDEN_EMAIL, hasEmail: hasEmail(contact) };
}

/** A traveller's address is often the buyer's. */
export async function shownParticipantEmail(
  { email, orderId }: Participant,
  _: unknown,
  ctx: Context,
): Promise<string | null> {
  if (!email || !hidesEmails(ctx)) return email;
  return hidesEmails(ctx, await orderById(ctx, orderId)) ? null : email;
}
