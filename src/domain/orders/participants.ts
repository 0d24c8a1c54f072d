import { newId } from '../../platform/crypto.ts';
import type { Participant, PaxType } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import type { Traveller } from '../pricing/party.ts';
import { OPTIONAL_FIELDS } from '../workspaces/required-fields.ts';
import { randomCharacters } from './order-code.ts';
import type { ParticipantDetails } from './order-input.ts';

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

export function ageOn(day: string, dateOfBirth: string): number {
  const years = Number(day.slice(0, 4)) - Number(dateOfBirth.slice(0, 4));
  return day.slice(5) < dateOfBirth.slice(5) ? years - 1 : years;
}

/** Why someone who was born on that day cannot travel as this type, if they cannot. */
export function whyWrongAge(
  type: PaxType,
  dateOfBirth: string,
  { today, departingOn }: { today: string; departingOn: string },
): string | undefined {
  if (dateOfBirth > today) return 'is in the future.';
  const age = ageOn(departingOn, dateOfBirth);
  if (age >= (type.minAge ?? age) && age <= (type.maxAge ?? age)) return undefined;
  const ages = `${type.minAge ?? 0} ${type.maxAge === null ? 'and up' : `to ${type.maxAge}`}`;
  return `gives an age of ${age} at departure, but ${type.code} is ${ages}.`;
}

const NO_DETAILS = Object.fromEntries(OPTIONAL_FIELDS.participant.map((field) => [field, null]));

export function newParticipant(
  orderId: string,
  position: number,
  details: Partial<Participant> & Pick<Participant, 'type'>,
): Participant {
  return {
    ...NO_DETAILS,
    id: newId(),
    orderId,
    position,
    resellerDetails: [],
    ticketSecret: randomCharacters(8),
    signatures: [],
    admittedAt: null,
    noShowAt: null,
    ...details,
    inputFields: details.inputFields ?? [],
  } as Participant;
}
