import { dayOf } from '../../platform/calendar.ts';
import { newId } from '../../platform/crypto.ts';
import type { Participant, PaxType } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import type { Traveller } from '../pricing/party.ts';
import type { Basket } from '../pricing/price.ts';
import { OPTIONAL_FIELDS, requiredFieldsOf } from '../workspaces/required-fields.ts';
import { randomCharacters } from './order-code.ts';
import type { OrderRequest, ParticipantDetails } from './order-input.ts';

/** The party in the order of `participants`, which must be the same people as `pax` counts. */
export function partyAsListed(
  party: Traveller[],
  participants?: ParticipantDetails[],
): Traveller[] {
  if (!participants?.length) return party;
  if (participants.length !== party.length) {
    throw invalid(
      'participants',
      `must have one entry for each of the ${party.length} travellers.`,
    );
  }
  const unmatched = party.map(({ type }) => type);
  return participants.map((participant, index) => {
    const match = unmatched.findIndex(({ code }) => code === participant.type);
    const [type] = match < 0 ? [] : unmatched.splice(match, 1);
    if (type) return { index, type };
    throw invalid(
      `participants[${index}].type`,
      `is one ${participant.type} more than pax counts.`,
    );
  });
}

function ageOn(day: string, dateOfBirth: string): number {
  const years = Number(day.slice(0, 4)) - Number(dateOfBirth.slice(0, 4));
  return day.slice(5) < dateOfBirth.slice(5) ? years - 1 : years;
}

export function checkAge(
  type: PaxType,
  dateOfBirth: string,
  { today, departingOn }: { today: string; departingOn: string },
  field: string,
): void {
  if (dateOfBirth > today) throw invalid(field, 'is in the future.');
  const age = ageOn(departingOn, dateOfBirth);
  if (age >= (type.minAge ?? age) && age <= (type.maxAge ?? age)) return;
  const ages = `${type.minAge ?? 0} ${type.maxAge === null ? 'and up' : `to ${type.maxAge}`}`;
  throw invalid(field, `gives an age of ${age} at departure, but ${type.code} is ${ages}.`);
}

/** Refuses an order that lacks a detail which the workspace or the trip requires. */
export function checkDetails(basket: Basket, { client, participants }: OrderRequest): void {
  const required = requiredFieldsOf(basket.workspace, basket.departure.trip);
  const lacking = OPTIONAL_FIELDS.client.find((field) => required.client[field] && !client[field]);
  // A partner is the client of its orders, and the operator knows it.
  if (lacking && !basket.priceList) throw invalid(`client.${lacking}`, 'is required on this trip.');

  for (const traveller of basket.party) {
    const details = participants?.[traveller.index];
    const field = OPTIONAL_FIELDS.participant.find(
      (it) => required.participant[it] && !details?.[it],
    );
    if (field)
      throw invalid(`participants[${traveller.index}].${field}`, 'is required on this trip.');
    const days = { today: basket.today, departingOn: dayOf(basket.departure.localStartsAt) };
    const born = `participants[${traveller.index}].dateOfBirth`;
    if (details?.dateOfBirth) checkAge(traveller.type, details.dateOfBirth, days, born);
  }
}

/** The columns that a new participant has besides their details. */
export function participantColumns(
  orderId: string,
): Pick<Participant, 'id' | 'orderId' | 'inputFields' | 'ticketSecret'> {
  return { id: newId(), orderId, inputFields: [], ticketSecret: randomCharacters(8) };
}

/** A participant of whom nothing is known. */
export const NO_DETAILS = Object.fromEntries(
  OPTIONAL_FIELDS.participant.map((field) => [field, null]),
);
