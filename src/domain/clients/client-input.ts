import { z } from 'zod';
import { blankable, country, ownEmail, personal, phone } from '../../platform/input.ts';

export const clientInput = z
  .object({
    firstName: personal().describe('The given name.'),
    lastName: personal().describe('The family name or patronymic.'),
    email: ownEmail.describe('Identifies the client, in any letter case or spelling.'),
    phone: blankable(phone).describe('Best with its country code.'),
    uniqueId: blankable(personal(60)).describe('A national or company id, such as a kennitala.'),
    address: blankable(personal(500)).describe('The postal address, on one line.'),
    country: blankable(country).describe("A two-letter country code, or the country's name."),
  })
  .meta({ title: 'ClientInput' });

/** The client's details as they were given with one order. */
export type Contact = z.output<typeof clientInput>;

/** A domain that is reserved never to exist. Nothing is sent to it. */
export const ERASED_DOMAIN = '@erased.invalid';

/** Likewise reserved: for a client that stands for an API key, and has no mailbox. */
export const KEY_DOMAIN = '@api-key.invalid';

/** Likewise reserved: for a walk-in, who gave no address. Each has one of their own under it. */
export const WALK_IN_DOMAIN = '@no-address.invalid';

export function isWalkIn({ email }: Pick<Contact, 'email'>): boolean {
  return email.toLowerCase().endsWith(WALK_IN_DOMAIN);
}

/** The address to print or to pass on. Undefined where a placeholder stands for one. */
export function mailboxOf({ email }: Pick<Contact, 'email'>): string | undefined {
  const address = email.toLowerCase();
  const domains = [ERASED_DOMAIN, KEY_DOMAIN, WALK_IN_DOMAIN];
  return domains.some((domain) => address.endsWith(domain)) ? undefined : email;
}

/** What stands in place of someone whose data has been erased. */
export function erasedContact(id: string): Pick<Contact, 'firstName' | 'lastName' | 'email'> {
  return { firstName: 'Erased', lastName: 'Person', email: `${id}${ERASED_DOMAIN}` };
}
