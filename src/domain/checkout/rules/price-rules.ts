// Whether the price, and what it rests on, can stand.

import { dayOf } from '../../../platform/calendar.ts';
import { invalid, WaypostError } from '../../../platform/errors.ts';
import { greatest, MAX_MINOR, toMajor } from '../../../platform/money.ts';
import { resaleOf } from '../../orders/resale.ts';
import { whyTooLate } from '../../pricing/discount.ts';
import type { Quote } from '../../pricing/price.ts';
import type { PriceList } from '../../pricing/price-lists.ts';
import { MINIMUM_PRICES } from '../../pricing/price-lists.ts';
import type { OrderPlan, TripPlan } from '../plan.ts';
import { hasTrip } from '../plan.ts';
import { listPriceOfPlan } from '../plan-totals.ts';
import type { RuleCheck } from './rule.ts';

export const deposit: RuleCheck<TripPlan & { quote?: Quote }> = ({ order, quote }) => {
  if (order.paymentIntention === 'PAY_IN_FULL' || !quote || quote.deposit.amount) return [];
  const message = `${quote.deposit.disallowedReason} Order with PAY_IN_FULL.`;
  return [
    { error: new WaypostError('DEPOSIT_NOT_ALLOWED', message, { field: 'paymentIntention' }) },
  ];
};

/** A new order's code is checked as it is priced. */
export const promoCode: RuleCheck = ({ departure, fields }, { promo }) => {
  if (!promo) return [];
  const isForTrip = promo.tripIds.length === 0 || promo.tripIds.includes(departure.tripId);
  const problem = isForTrip
    ? whyTooLate(promo, dayOf(departure.localStartsAt))
    : 'is not for this trip';
  if (!problem) return [];
  const message = `The order's promo code ${problem}.`;
  return [{ error: new WaypostError('PROMO_CODE_INVALID', message, { field: fields.departure }) }];
};

export const pass: RuleCheck = ({ pass: used, departure, fields }, { before }) => {
  if (!used) return [];
  const { tripIds, endsAt, places, placesLeft } = used;
  const problems = [
    tripIds.length > 0 && !tripIds.includes(departure.tripId) && 'is not for this trip',
    endsAt !== null && endsAt <= departure.startsAt && 'ends before this departure',
    places > Math.max(placesLeft, 0) && 'has too few free places left on this departure',
  ].filter((it) => it !== false);
  return problems.map((problem) => {
    const message = `This pass ${problem}.`;
    const error = before
      ? new WaypostError('NOT_ALLOWED_BY_POLICY', message, { field: fields.departure })
      : new WaypostError('PASS_INVALID', message, { field: 'passId' });
    return { error, about: [`${departure.id} ${problem}`] };
  });
};

/** By today's catalogue, so that a cheap day cannot be swapped for a dear one. */
function costsMoreThan(before: TripPlan, plan: TripPlan, priceList?: PriceList): boolean {
  const [now, then] = [before, plan].map((it) => listPriceOfPlan(it, priceList)?.lines);
  return !then || then.some(({ subtotal }, at) => subtotal > (now?.[at]?.subtotal ?? 0n));
}

export const notDearer: RuleCheck = (plan, { before, channel }) => {
  const { total, currency } = plan.order;
  if (total > (channel.quotedTotal ?? total)) {
    const message = `The net price is now ${toMajor(total, currency)}. Book again.`;
    return [{ error: new WaypostError('PRICE_CHANGED', message) }];
  }
  const isMove = before && hasTrip(before) && before.departure.id !== plan.departure.id;
  if (!isMove || !costsMoreThan(before, plan, channel.priceList)) return [];
  const message = 'That departure costs more. Choose another, or ask the operator.';
  const field = plan.fields.departure;
  return [{ error: new WaypostError('NOT_ALLOWED_BY_POLICY', message, { field }) }];
};

/** It holds when the guests pay, and not for a move afterwards. */
export const minimumPrice: RuleCheck = (plan, { before }) => {
  const { sellingPrice } = resaleOf(plan.order);
  if (before || sellingPrice === undefined) return [];
  const minimum = listPriceOfPlan(plan, MINIMUM_PRICES)?.total ?? 0n;
  if (BigInt(sellingPrice) >= minimum) return [];
  const { currency } = plan.order;
  const message = `This may not be sold for less than ${toMajor(minimum, currency)} ${currency}.`;
  return [{ error: new WaypostError('BELOW_MINIMUM_PRICE', message, { field: 'sellingPrice' }) }];
};

export const total: RuleCheck<OrderPlan> = ({ order, fields }) => {
  const { total: price, cancellationFee: fee, currency } = order;
  const problems = [
    price < 0n &&
      `would make the total ${toMajor(price, currency)}. Its reductions may not pass its price.`,
    price > MAX_MINOR && 'would cost too much for one order.',
    fee < 0n && `would make the cancellation fee ${toMajor(fee, currency)}.`,
    fee > greatest(price, 0n) && `would keep more than the total of ${toMajor(price, currency)}.`,
  ].filter((it) => it !== false);
  return problems.map((problem) => ({ error: invalid(fields.total ?? fields.party, problem) }));
};
