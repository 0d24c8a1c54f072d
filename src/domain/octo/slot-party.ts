// The party that an availability check asks about, and what it would pay.

import { z } from 'zod';
import { hasCode, invalid } from '../../platform/errors.ts';
import { integer, line, list } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import type { Listing } from '../partners/catalog.ts';
import type { Choice } from '../pricing/party.ts';
import { quantityOf, travellersOf } from '../pricing/party.ts';
import { chargedLine } from '../pricing/price.ts';
import { type PriceList, repriced } from '../pricing/price-lists.ts';
import type { RateCriteria } from '../pricing/rate-choice.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import { totalsOf } from '../pricing/totals.ts';
import { extraNamed } from './extras.ts';
import { type Fare, type Gross, taxNameOf } from './fares.ts';
import { unitNamed, unitsOf } from './offering.ts';

const counted = z.object({ id: line(), quantity: integer(0, MAX_PARTICIPANTS) });

export const partyQuery = z.object({
  units: list(counted.extend({ extras: list(counted, 50).optional() }), 50).default([]),
  extras: list(counted, 50).default([]),
});

export type PartyLine = Listing & Pick<Choice, 'travellers' | 'quantity'>;

/** The option's line, and then one for each extra. None where nobody is named. */
export async function linesAskedAbout(
  ctx: Context,
  option: Listing,
  { units, extras }: z.output<typeof partyQuery>,
): Promise<PartyLine[]> {
  const types = await unitsOf(ctx, option);
  const pax = units.map((it) => ({ type: unitNamed(types, it.id).code, count: it.quantity }));
  const isNamed = pax.some(({ count }) => count > 0);
  const party = isNamed ? travellersOf(pax, types, 'units') : [];
  const unserved = [...party];
  const own = units.flatMap((unit, at) => {
    const alike = unserved.splice(0, unit.quantity);
    return (unit.extras ?? []).map(({ id, quantity }, index) => {
      const field = `units[${at}].extras[${index}]`;
      if (quantity > unit.quantity) throw invalid(`${field}.quantity`, "is more than its unit's.");
      const extra = extraNamed(option.trip, id, 'unit', `${field}.id`);
      return { ...extra, travellers: alike.slice(0, quantity) };
    });
  });
  const shared = extras.map(({ id, quantity }, at) => {
    const extra = extraNamed(option.trip, id, 'option', `extras[${at}].id`);
    const field = `extras[${at}].quantity`;
    const most = extra.product.maxQuantity ?? 1;
    if (quantity > most) throw invalid(field, `must be from 0 to ${most}.`);
    const pieces = quantityOf(option.trip, extra.product, quantity || 1, field);
    return { ...extra, travellers: quantity > 0 ? party : [], quantity: pieces };
  });
  const all = [{ ...option, travellers: party }, ...own, ...shared];
  return [...groupBy(all, ({ variant }) => variant.id).values()].flatMap((alike) => {
    const travellers = [...new Set(alike.flatMap((it) => it.travellers))];
    return travellers.length > 0 ? { ...(alike[0] as PartyLine), travellers } : [];
  });
}

/** Undefined where one of the lines has no price. */
export function partyFareOf(
  lines: readonly PartyLine[],
  criteria: RateCriteria,
  netPrices?: PriceList,
): Fare | undefined {
  const by = (prices?: PriceList): Gross =>
    totalsOf(
      lines.map(({ product, variant, travellers, quantity }) =>
        chargedLine(
          {
            product,
            variant: repriced(variant, prices),
            travellers,
            quantity,
            seats: [],
            field: 'units',
          },
          criteria,
        ),
      ),
    );
  try {
    const taxName = taxNameOf(lines.map(({ product }) => product.taxRate?.name));
    return { currency: criteria.currency, taxName, retail: by(), net: netPrices && by(netPrices) };
  } catch (error) {
    if (hasCode(error, 'INVALID_INPUT')) return undefined;
    throw error;
  }
}
