// Resolvers of the fields that hold a customer's email address, which not all staff may read.
import type { Contact } from '../../../domain/clients/client-input.ts';
import type { Context } from '../../../domain/context/context.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import { HIDDEN_EMAIL, hidesEmails, type Sale } from '../../../domain/orders/hidden-emails.ts';
import type { Participant } from '../../../platform/database/client.ts';

export function shownContact(sale: Sale, _: unknown, ctx: Context): Contact {
  const contact = sale.contact as Contact;
  return hidesEmails(ctx, sale) ? { ...contact, email: HIDDEN_EMAIL } : contact;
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
