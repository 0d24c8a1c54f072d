// An agreed total, spread over the catalogue's fares. The order then has fares of its own, by which
// a traveller who comes or goes later is priced.

import type { Booking } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { allocate, fractionOf, sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { storedCharges } from '../orders/order-snapshot.ts';
import type { Charge } from '../pricing/charges.ts';
import { amountOf, faresOf, listPriceOf, once } from '../pricing/charges.ts';
import { pickupFareOf } from '../pricing/pickup-fare.ts';
import type { Line } from '../pricing/price.ts';
import type { RateCriteria } from '../pricing/rate-choice.ts';
import { keptRate, ratesOn } from '../pricing/rate-choice.ts';
import { taxed } from '../pricing/totals.ts';
import { rateCriteriaIn, travellersIn } from './plan.ts';
import { pickupRow } from './plan-pickup.ts';
import type { SalePlan } from './plan-sale.ts';
import { withTotals } from './plan-totals.ts';

/** The fares in proportion, adding up to `total`. Those of one kind may differ by one minor unit. */
function scaledTo(total: bigint, fares: Charge[]): Charge[] {
  const amounts = allocate(total, fares.map(amountOf));
  return fares.flatMap((fare, at) => {
    const prices = allocate(amounts[at] ?? 0n, Array<bigint>(fare.quantity).fill(1n));
    const alike = groupBy(prices, (price) => price);
    return [...alike].map(([unitPrice, { length }]) => ({ ...fare, unitPrice, quantity: length }));
  });
}

/** A line that the catalogue has no price for stays at one sum, as a quotation's does. */
function faresOfLine(
  line: Line,
  total: bigint,
  criteria: RateCriteria,
): Pick<Booking, 'charges' | 'rates'> {
  const list = listPriceOf(line, criteria);
  if (list === null || (list === 0n && total > 0n))
    return { charges: storedCharges([once('AGREED', { price: total })]), rates: [] };
  const [fares, rates] = [faresOf(line, criteria), ratesOn(line.variant, criteria)];
  if (list === total) return { charges: storedCharges(fares), rates: rates.map(keptRate) };
  const scaled = (price: bigint): bigint => fractionOf(price, Number(total), Number(list));
  return {
    charges: storedCharges(scaledTo(total, fares)),
    rates: rates.map((rate) => keptRate({ ...rate, price: scaled(rate.price) })),
  };
}

/** A pick-up has a line of its own where the catalogue asks just that price for it. */
function pickupLines(ctx: Context, plan: SalePlan, price: bigint): Booking[] {
  const { quote, order, fields } = plan;
  if (!quote.stop || price === 0n || price > order.total) return [];
  const [party, criteria] = [
    { travellers: travellersIn(plan), field: fields.party },
    rateCriteriaIn(plan),
  ];
  const list = listPriceOf({ ...party, product: quote.stop, variant: quote.stop }, criteria);
  const fare = list && pickupFareOf(quote.stop, party, criteria);
  return fare && taxed(list, fare.taxRate).total === price ? [pickupRow(ctx, order.id, fare)] : [];
}

/** For a plan with an agreed total. `weights` share it among the lines, in place of their list prices. */
export function withAgreedFares(
  ctx: Context,
  plan: SalePlan,
  { weights, pickupPrice }: { weights?: bigint[]; pickupPrice: bigint },
): SalePlan {
  const pickup = pickupLines(ctx, plan, pickupPrice);
  const rest = plan.order.total - (pickup.length > 0 ? pickupPrice : 0n);
  const parts = weights && sum(weights) > 0n ? weights : plan.bookings.map(({ total }) => total);
  const totals = sum(parts) > 0n ? allocate(rest, parts) : parts;
  const criteria = rateCriteriaIn(plan);
  const lines = plan.bookings.map((booking, at) => ({
    ...booking,
    ...faresOfLine(plan.quote.lines[at] as Line, totals[at] ?? 0n, criteria),
  }));
  return withTotals({ ...plan, bookings: [...lines, ...pickup] });
}
