// The party that a family rate is for, such as 2 adults and up to 2 children.

import { z } from 'zod';
import type { PaxType, Rate } from '../../platform/database/client.ts';
import { code, integer, list } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';

const member = z
  .object({
    paxType: code.describe("A pax type's code."),
    min: integer(0, 500).describe('At least this many of them.'),
    max: integer(1, 500).describe('At most this many.'),
  })
  .refine(({ min, max }) => min <= max, { path: ['max'], error: 'is below min.' })
  .meta({ title: 'PartyMemberInput' });

export type PartyMember = z.output<typeof member>;

export const partyMembers = list(member, 20).refine(
  (all) => indexOfRepeat(all, (it) => it.paxType) < 0,
  'has one pax type twice.',
);

/** Sorted by pax type. Empty on a rate that is for any party. */
export function membersOfRate({ party }: Pick<Rate, 'party'>): PartyMember[] {
  return party as PartyMember[];
}

export function namesParty(rate: Pick<Rate, 'party'>): boolean {
  return membersOfRate(rate).length > 0;
}

/** Such as "2 ADULT" and "1-2 CHILD". */
export function partyInWords(rate: Pick<Rate, 'party'>): string[] {
  return membersOfRate(rate).map(
    ({ paxType, min, max }) => `${min === max ? min : `${min}-${max}`} ${paxType}`,
  );
}

/** Those who take no place count only where the rate names their type. */
export function isNamedParty(rate: Pick<Rate, 'party'>, types: readonly PaxType[]): boolean {
  const members = membersOfRate(rate);
  const isNamed = (type: PaxType): boolean => members.some((it) => it.paxType === type.code);
  return (
    types.every((type) => isNamed(type) || !type.takesPlace) &&
    members.every(({ paxType, min, max }) => {
      const count = types.filter((type) => type.code === paxType).length;
      return count >= min && count <= max;
    })
  );
}
