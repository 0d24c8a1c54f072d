// Who gets an action's message.

import {
  type CountryCode,
  type PhoneNumber,
  parsePhoneNumberFromString,
} from 'libphonenumber-js/min';
import { isWalkIn, KEY_DOMAIN } from '../../domain/clients/client-input.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Action, Workspace } from '../../platform/database/client.ts';
import { convert, email } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { countryNamed } from '../../platform/typed/countries.ts';
import { mailboxKey } from '../../platform/typed/mailbox.ts';
import { cleanPhoneNumber } from '../../platform/typed/phone-number.ts';
import type { EmailContent } from '../actions/content-input.ts';
import { managedActionOf } from '../actions/managed.ts';
import { dataOf } from '../filters/facts.ts';
import { valueAt } from '../filters/filter.ts';
import type { Subject } from '../subject.ts';
import { asGuestReads, buyerOf } from '../subject.ts';
import { textOf } from '../templates/values.ts';
import { AUDIENCES } from './audiences.ts';

export type Addressing = Pick<EmailContent, 'to' | 'recipient' | 'recipientType'>;

type Medium = 'EMAIL' | 'SMS' | 'TELEGRAM';

export interface Recipient {
  address: string;
  /** Why nothing can be sent there. */
  problem?: string;
}

/** Whether these are the digits that people in the number's country write, trunk prefix and all. */
function isWrittenAtHome(number: PhoneNumber, written: string): boolean {
  return number.formatNational().replace(/\D/g, '') === written.replace(/\D/g, '');
}

/** A number with no country code is read in its owner's country, or else in the workspace's. */
function phoneNumber({ country }: Workspace, given: string, ownCountry?: string | null): Recipient {
  const written = cleanPhoneNumber(given).replace(/^00/, '+');
  const home = convert(ownCountry, countryNamed);
  const [own, local] = [home, country].map((it) => {
    const defaultCountry = (it ?? undefined) as CountryCode | undefined;
    const number = parsePhoneNumberFromString(written, { defaultCountry, extract: false });
    return number?.isValid() ? number : undefined;
  });
  // Almost any digits are a number in some countries, so a visitor's local one must not pass for it.
  const number = own && isWrittenAtHome(own, written) ? own : (local ?? own);
  if (number) return { address: number.number };
  const tried = unique([home, country].filter(Boolean)).join(' or ');
  const hint = tried ? `in ${tried}` : 'without its country code';
  return {
    address: given,
    problem: `"${given}" is not a valid phone number${written.startsWith('+') ? '' : ` ${hint}`}.`,
  };
}

export function addressFor(
  workspace: Workspace,
  medium: Medium,
  given: string,
  ownCountry?: string | null,
): Recipient {
  if (medium === 'SMS') return phoneNumber(workspace, given, ownCountry);
  const [address, kind] =
    medium === 'EMAIL'
      ? [email.safeParse(given).data, 'an email address']
      : [/^(-?\d+|@\w+)$/.exec(given)?.[0], 'a chat id'];
  return address
    ? { address }
    : { address: given.slice(0, 254), problem: `"${given.slice(0, 254)}" is not ${kind}.` };
}

export function audienceOf(
  action: Action,
  { to = [], recipient, recipientType }: Addressing,
): keyof typeof AUDIENCES {
  const usual = to.length > 0 || recipient ? 'CUSTOM_EMAIL' : 'ORDER_CLIENT';
  return managedActionOf(action)?.audience ?? recipientType ?? usual;
}

export function addressesGuests(action: Action): boolean {
  if (action.channel !== 'EMAIL' && action.channel !== 'SMS') return false;
  const audience = audienceOf(action, action.content as Addressing);
  return ['ORDER_CLIENT', 'GROUP_CONTACT', 'PARTICIPANTS'].includes(audience);
}

/** Guests are written to in their language, and all others in the workspace's. */
export function asReadBy(action: Action, subject: Subject): Subject {
  return addressesGuests(action) ? asGuestReads(subject) : subject;
}

const MAX_FROM_EVENT = 100;

/** Each address once. One that is missing or malformed comes with its problem, to be reported. */
export function recipientsOf(
  ctx: Context,
  subject: Subject,
  medium: Medium,
  addressing: Addressing,
  action: Action,
): Recipient[] {
  const { to = [], recipient } = addressing;
  const audience = audienceOf(action, addressing);
  const buyer = buyerOf(subject);
  const resolve = (given: unknown, lack: string): Recipient =>
    textOf(given)
      ? addressFor(
          ctx.workspace,
          medium,
          textOf(given),
          given === buyer?.phone ? buyer?.country : null,
        )
      : { address: '', problem: lack };

  const found = AUDIENCES[audience]({ ctx, subject, action, isSms: medium === 'SMS' }).map((it) =>
    resolve(
      it,
      subject.order
        ? 'The client has no phone number.'
        : 'The event concerns no order, and so no client.',
    ),
  );
  const fixed = [...to, recipient?.absolute ?? []].flat().map((it) => resolve(it, ''));
  const path = recipient?.relative;
  const named = path
    ? [valueAt({ data: dataOf(subject.cause) }, path)].flat().slice(0, MAX_FROM_EVENT)
    : [];
  const all = [
    ...found,
    ...fixed,
    ...named.map((it) => resolve(it, `The event has nothing at ${path}.`)),
  ].filter(({ address }) => !address.endsWith(KEY_DOMAIN) && !isWalkIn({ email: address }));
  return [...new Map(all.map((it) => [mailboxKey(it.address), it])).values()];
}
