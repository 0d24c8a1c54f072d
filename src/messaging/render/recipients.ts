// Who gets an action's message.

import { type CountryCode, parsePhoneNumberFromString } from 'libphonenumber-js/min';
import { isWalkIn, KEY_DOMAIN } from '../../domain/clients/client-input.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Action, Workspace } from '../../platform/database/client.ts';
import { email } from '../../platform/input.ts';
import type { EmailContent } from '../actions/content-input.ts';
import { managedActionOf } from '../actions/managed.ts';
import { dataOf } from '../filters/facts.ts';
import { valueAt } from '../filters/filter.ts';
import type { Subject } from '../subject.ts';
import { textOf } from '../templates/values.ts';
import { AUDIENCES } from './audiences.ts';

export type Addressing = Pick<EmailContent, 'to' | 'recipient' | 'recipientType'>;

type Medium = 'EMAIL' | 'SMS' | 'TELEGRAM';

export interface Recipient {
  address: string;
  /** Why nothing can be sent there. */
  problem?: string;
}

/** A number with no country code is read in the workspace's country, and never guessed at. */
function phoneNumber({ country }: Workspace, given: string): Recipient {
  const defaultCountry = (country ?? undefined) as CountryCode | undefined;
  const number = parsePhoneNumberFromString(given.trim().replace(/^00/, '+'), {
    defaultCountry,
    extract: false,
  });
  if (number?.isValid()) return { address: number.number };
  const hint = country ? `in ${country}` : 'without its country code';
  return {
    address: given,
    problem: `"${given}" is not a valid phone number${/^\s*(\+|00)/.test(given) ? '' : ` ${hint}`}.`,
  };
}

export function addressFor(workspace: Workspace, medium: Medium, given: string): Recipient {
  if (medium === 'SMS') return phoneNumber(workspace, given);
  const [isValid, kind] =
    medium === 'EMAIL'
      ? [email.safeParse(given).success, 'an email address']
      : [/^(-?\d+|@\w+)$/.test(given), 'a chat id'];
  return isValid
    ? { address: given.trim() }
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
  const resolve = (given: unknown, lack: string): Recipient =>
    textOf(given)
      ? addressFor(ctx.workspace, medium, textOf(given))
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
  return [...new Map(all.map((it) => [it.address.toLowerCase(), it])).values()];
}
