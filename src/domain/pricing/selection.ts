import { z } from 'zod';
import { code, currency, id, integer, list, text } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import { departureChoice } from '../catalog/choose-departure.ts';
import { MAX_QUANTITY } from '../catalog/products.ts';

export const MAX_PARTICIPANTS = 500;

export const paxInput = z
  .object({
    type: code.describe("A pax type's code, such as ADULT."),
    count: integer(0, MAX_PARTICIPANTS).describe('How many of them.'),
  })
  .meta({ title: 'PaxInput' });

export const paxList = list(paxInput, 50);

export const pieceCount = integer(1, MAX_QUANTITY);

const itemInput = z
  .object({
    productId: id.describe('A product of the trip.'),
    variantId: id.optional().describe("Left out: the product's first variant."),
    pax: paxList.optional().describe('How many of each type have it.'),
    participantIndexes: list(integer(0), MAX_PARTICIPANTS)
      .optional()
      .describe('Who has it, counted from 0 in `participants`, or else in the order of `pax`.'),
    quantity: pieceCount
      .optional()
      .describe('How many in all, of an extra that has a `maxQuantity`. Default 1.'),
    seats: list(code, MAX_PARTICIPANTS)
      .optional()
      .describe('Seat labels, for its travellers in turn. Those who take no place get none.'),
  })
  .meta({
    title: 'ItemInput',
    about: 'A product for everyone who travels, unless `pax` or `participantIndexes` narrows it.',
  });

export const selectionInput = z
  .object({
    tripId: id.describe('The trip.'),
    ...departureChoice.shape,
    pax: paxList.describe('Who travels.'),
    items: list(itemInput).min(1, 'must have a product.').describe('What they buy.'),
    pickupPlaceId: id.optional().describe("One of the trip's pick-up places, for the whole party."),
    duration: integer(1, 366).optional().describe('In days. Required where a trip has durations.'),
    promoCode: text(100).optional().describe('In any letter case, with any spaces or hyphens.'),
    currency: currency.optional().describe("The price list. Default: the workspace's currency."),
  })
  .meta({ title: 'SelectionInput' });

export type Selection = z.output<typeof selectionInput>;
export type Item = z.output<typeof itemInput>;
export type Pax = z.output<typeof paxInput>;

/** How many there are of each type. */
export function paxOf(participants: readonly { type: string }[]): Pax[] {
  const byType = groupBy(participants, ({ type }) => type);
  return [...byType].map(([type, all]) => ({ type, count: all.length }));
}
