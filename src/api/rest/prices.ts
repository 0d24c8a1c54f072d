// The prices that stand beside a product and each of its variants.

import { z } from 'zod';
import { membersOfRate } from '../../domain/catalog/named-party.ts';
import { rateBasis } from '../../domain/catalog/rates.ts';
import type { VariantOffer } from '../../domain/pricing/offers.ts';
import type { Rate } from '../../platform/database/client.ts';
import { amount, major, pascalCase, pascalEnum } from './values.ts';

export const rate = z
  .object({
    basis: pascalEnum(rateBasis.options).describe(
      'Whether the price is for each traveller, for the party, or once on top.',
    ),
    paxType: z.string().nullable().describe('Such as adult. Null: everyone who takes a place.'),
    minPax: z.int().nullable().describe('Only for parties of at least this size.'),
    maxPax: z.int().nullable().describe('Only for parties of at most this size.'),
    price: amount.describe('Before any tax that is added.'),
  })
  .meta({ title: 'Rate' });

const partyRate = rate
  .pick({ minPax: true, maxPax: true, price: true })
  .extend({
    party: z
      .array(
        z
          .object({
            paxType: z.string().describe('Such as adult.'),
            min: z.int().describe('At least this many.'),
            max: z.int().describe('At most this many.'),
          })
          .meta({ title: 'PartyMember' }),
      )
      .describe('Whom it is for.'),
  })
  .meta({ title: 'PartyRate' });

const priced = z.object({
  price: amount.nullable().describe('For the whole party, with tax. Null: no party, or no rate.'),
  rates: z.array(rate).describe('The rates in force on the departure.'),
  partyRates: z.array(partyRate).describe('Prices for named parties, charged where they are less.'),
});

export const prices = priced.extend({
  durationPrices: z
    .array(
      priced.extend({ duration: z.int().describe('In days.') }).meta({ title: 'DurationPrice' }),
    )
    .describe("The same for each of the trip's durations."),
});

export function rateOf({
  basis,
  paxType,
  minPax,
  maxPax,
  price,
  currency,
}: Rate): z.output<typeof rate> {
  return {
    basis: pascalCase(basis),
    paxType: paxType?.toLowerCase() ?? null,
    minPax,
    maxPax,
    price: major(price, currency),
  };
}

function partyRateOf(row: Rate): z.output<typeof partyRate> {
  const { minPax, maxPax, price } = rateOf(row);
  const party = membersOfRate(row).map((it) => ({ ...it, paxType: it.paxType.toLowerCase() }));
  return { party, minPax, maxPax, price };
}

export function pricedOf(offer: VariantOffer | undefined): z.output<typeof priced> {
  return {
    price: offer?.price ? major(offer.price.minor, offer.price.currency) : null,
    rates: offer?.rates.map(rateOf) ?? [],
    partyRates: offer?.partyRates.map(partyRateOf) ?? [],
  };
}
