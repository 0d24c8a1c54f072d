import { z } from 'zod';
import { newId } from '../../platform/crypto.ts';
import type { Prisma } from '../../platform/database/client.ts';
import {
  type PaxType,
  type Rate,
  RateBasis,
  type Variant,
} from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import {
  code,
  currency,
  day,
  decimal,
  id,
  integer,
  list,
  parse,
  timeOfDay,
} from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import { toMinor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { departureById } from './find-departures.ts';
import { partyInWords, partyMembers } from './named-party.ts';
import { paxTypeNamed } from './pax-types.ts';
import { requireRecord } from './records.ts';
import { weekday } from './recurrence.ts';
import { paxTypesOf } from './trip-view.ts';

export const rateBasis = z.enum(RateBasis).meta({
  title: 'RateBasis',
  description:
    'PER_PERSON is charged for each traveller. PER_GROUP is one price for the whole party, in ' +
    'place of those. PER_BOOKING is charged once, on top of either.',
});

export const rateInput = z
  .object({
    price: decimal.describe('In major units.'),
    netPrice: decimal
      .optional()
      .describe('What a partner pays. Left out: the price less its commission.'),
    minimumSellingPrice: decimal.optional().describe('The least for which a partner may sell it.'),
    basis: rateBasis.optional().describe('Default PER_PERSON, or with `party` PER_GROUP.'),
    paxType: code.optional().describe('Left out: everyone who takes a place.'),
    currency: currency.optional().describe("The price list. Default: the workspace's currency."),
    minPax: integer(1, 500).optional().describe('Only for parties of at least this size.'),
    maxPax: integer(1, 500).optional().describe('Only for parties of at most this size.'),
    duration: integer(1, 366).optional().describe("Only for this one of the trip's durations."),
    validFrom: day.optional().describe('Only for departures on this day or later.'),
    validTo: day.optional().describe('Only for departures on this day or earlier.'),
    weekdays: list(weekday, 7)
      .optional()
      .describe('Only for departures on these days of the week.'),
    timeFrom: timeOfDay.optional().describe('Only for departures at this local time or later.'),
    timeTo: timeOfDay.optional().describe('Only at this time or earlier. It may be past midnight.'),
    minDaysAhead: integer(1, 1000)
      .optional()
      .describe('Only if booked at least this many days before the day of departure.'),
    party: partyMembers
      .optional()
      .describe('Only for such a party, and only where it costs them less than the other rates.'),
  })
  .meta({ title: 'RateInput' });

export const rateList = list(rateInput, 1000);

export interface RateScope {
  variantId: string;
  departureId?: string;
  /** The workspace's. */
  currency: string;
  paxTypes: readonly PaxType[];
}

/** In the order of the week. All seven narrow nothing. */
function weekdaysFrom(given: readonly string[] = []): string[] {
  const days = weekday.options.filter((it) => given.includes(it));
  return days.length < weekday.options.length ? days : [];
}

/** Checks one rate and makes its row. `at` goes before field names, such as `rates[0].`. */
export function rateRow(rate: z.output<typeof rateInput>, scope: RateScope, at: string): Rate {
  const { paxType = null, minPax = null, maxPax = null, validFrom = null, validTo = null } = rate;
  if (paxType) paxTypeNamed(scope.paxTypes, paxType, `${at}paxType`);
  const { party = [], basis = party.length > 0 ? 'PER_GROUP' : 'PER_PERSON' } = rate;
  if (paxType && basis !== 'PER_PERSON') {
    throw invalid(`${at}paxType`, `must be left out of a ${basis} rate.`);
  }
  if (party.length > 0 && basis !== 'PER_GROUP') {
    throw invalid(`${at}party`, `must be left out of a ${basis} rate.`);
  }
  for (const member of party) paxTypeNamed(scope.paxTypes, member.paxType, `${at}party`);
  if (minPax && maxPax && maxPax < minPax) throw invalid(`${at}maxPax`, 'is below minPax.');
  if (validFrom && validTo && validTo < validFrom) {
    throw invalid(`${at}validTo`, 'is before validFrom.');
  }
  const unit = rate.currency ?? scope.currency;
  return {
    id: newId(),
    variantId: scope.variantId,
    departureId: scope.departureId ?? null,
    basis,
    paxType,
    minPax,
    maxPax,
    duration: rate.duration ?? null,
    validFrom,
    validTo,
    weekdays: weekdaysFrom(rate.weekdays),
    timeFrom: rate.timeFrom ?? null,
    timeTo: rate.timeTo ?? null,
    minDaysAhead: rate.minDaysAhead ?? null,
    party: party.toSorted((a, b) => (a.paxType < b.paxType ? -1 : 1)),
    currency: unit,
    price: toMinor(rate.price, unit, `${at}price`),
    netPrice: rate.netPrice ? toMinor(rate.netPrice, unit, `${at}netPrice`) : null,
    minPrice: rate.minimumSellingPrice
      ? toMinor(rate.minimumSellingPrice, unit, `${at}minimumSellingPrice`)
      : null,
  };
}

/** Two rates with the same key would apply to exactly the same bookings. */
export function rateKey(rate: Rate): string {
  const { variantId, departureId, basis, paxType, minPax, maxPax, duration } = rate;
  const when = [
    rate.validFrom,
    rate.validTo,
    rate.weekdays,
    rate.timeFrom,
    rate.timeTo,
    rate.minDaysAhead,
  ];
  const narrowing = [paxType, minPax, maxPax, partyInWords(rate), duration, ...when];
  return [variantId, departureId, basis, rate.currency, ...narrowing].join('|');
}

/** Checks a list of rates and makes their rows. */
export function rateRows(rates: z.output<typeof rateList>, scope: RateScope, at: string): Rate[] {
  const rows = rates.map((rate, index) => rateRow(rate, scope, `${at}rates[${index}].`));
  const repeat = indexOfRepeat(rows, rateKey);
  if (repeat >= 0) throw invalid(`${at}rates[${repeat}]`, 'covers the same as an earlier rate.');
  return rows;
}

export async function addRates(
  tx: Context,
  rates: z.output<typeof rateList>,
  owner: Pick<RateScope, 'variantId' | 'departureId'>,
  at: string,
): Promise<void> {
  const scope = { ...owner, currency: tx.workspace.currency, paxTypes: await paxTypesOf(tx) };
  await tx.db.rate.createMany({ data: rateRows(rates, scope, at) as Prisma.RateCreateManyInput[] });
}

export const ratesChange = z
  .object({
    variantId: id.describe('The variant to price.'),
    departureId: id.optional().describe('Reprices this one departure, and leaves the others.'),
    rates: rateList.describe("Replaces the variant's general rates, or those of the departure."),
  })
  .meta({ title: 'SetRatesInput' });

export function setRates(ctx: Context, input: z.input<typeof ratesChange>): Promise<Variant> {
  const { rates, variantId, departureId } = parse(ratesChange, input);
  return editCatalog(ctx, 'variant.updated', async (tx) => {
    const variant = await requireRecord(tx, 'variant', variantId, 'variantId');
    if (departureId) {
      const products = (await departureById(tx, departureId))?.trip.products ?? [];
      const isSameTrip = products.some((product) => product.id === variant.productId);
      if (!isSameTrip) throw notFound('departureId', "departure of this variant's trip");
    }
    await tx.db.rate.deleteMany({ where: { variantId, departureId: departureId ?? null } });
    await addRates(tx, rates, { variantId, departureId }, '');
    return variant;
  });
}
