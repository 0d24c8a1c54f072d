// The operator's limits on one order: how many travel, with whom, and how many pieces they buy.

import { invalid, WaypostError } from '../../../platform/errors.ts';
import { groupBy } from '../../../platform/lists.ts';
import { childrenAlone, misfitOf } from '../../pricing/party-limits.ts';
import type { TripPlan } from '../plan.ts';
import { productLinesOf, travellersIn } from '../plan.ts';
import type { RuleCheck } from './rule.ts';

/** One for each that is too many or too few, so that coming nearer to a limit is no new breach. */
function each(what: string, count: number): string[] {
  return Array.from({ length: count }, (_, n) => `${what} ${n}`);
}

function refused({ fields }: TripPlan, message: string, limit?: object): WaypostError {
  return new WaypostError('PARTY_NOT_ALLOWED', message, { field: fields.party, ...limit });
}

export const partyLimits: RuleCheck = (plan) => {
  const { trip } = plan.departure;
  const misfit = misfitOf(trip, travellersIn(plan));
  if (misfit === 0) return [];
  const bound = misfit < 0 ? `at least ${trip.minPartySize}` : `at most ${trip.maxPartySize}`;
  const { minPartySize, maxPartySize } = trip;
  const limit = misfit < 0 ? { minPartySize } : { maxPartySize };
  const error = refused(plan, `This trip takes parties of ${bound}.`, limit);
  return [{ error, about: each(`${trip.id} ${bound}`, Math.abs(misfit)) }];
};

export const accompanied: RuleCheck = (plan) => {
  const { trip } = plan.departure;
  return childrenAlone(trip, travellersIn(plan)).map(({ index }) => ({
    error: refused(plan, 'On this trip, a child must travel with an adult.'),
    about: [`${trip.id} ${plan.participants[index]?.id}`],
  }));
};

export const quantities: RuleCheck = (plan) => {
  if (!plan.bookings.some(({ quantity }) => quantity)) return [];
  return [...groupBy(productLinesOf(plan), (it) => it.product)].flatMap(([product, lines]) => {
    const total = lines.reduce((count, { quantity }) => count + (quantity ?? 0), 0);
    const excess = total - (product.maxQuantity ?? total);
    if (excess <= 0) return [];
    const problem = `may have at most ${product.maxQuantity} of "${product.name}".`;
    return { error: invalid(plan.fields.lines, problem), about: each(product.id, excess) };
  });
};
