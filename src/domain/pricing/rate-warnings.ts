// A narrow rate that names no pax type wins over a child's general one. That is allowed, and is
// seldom meant.

import type { PaxType, Rate } from '../../platform/database/client.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import { toMajor } from '../../platform/money.ts';
import { departureById } from '../catalog/find-departures.ts';
import { fullNameOf } from '../catalog/products.ts';
import { rateKey } from '../catalog/rates.ts';
import type { TripView, VariantView } from '../catalog/trip-view.ts';
import { active, paxTypesOf, productsOnSale } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { bookingDayOf } from './basket.ts';
import { coversTime, narrowestOf } from './rate-choice.ts';

export interface OverriddenFare {
  /** The rate for everyone. */
  rate: Rate;
  /** The lower one, of a pax type, that gives way to it. */
  own: Rate;
}

function overlap(a: Rate, b: Rate): boolean {
  const startsWithin = (one: Rate, other: Rate): boolean =>
    coversTime(other, one.timeFrom ?? '00:00');
  const startsBefore = (one: Rate, other: Rate): boolean =>
    (one.validFrom ?? '') <= (other.validTo ?? '9999') &&
    (one.minPax ?? 1) <= (other.maxPax ?? Infinity);
  return (
    a.currency === b.currency &&
    (a.duration ?? b.duration) === (b.duration ?? a.duration) &&
    (a.weekdays.length === 0 ||
      b.weekdays.length === 0 ||
      a.weekdays.some((it) => b.weekdays.includes(it))) &&
    (startsWithin(a, b) || startsWithin(b, a)) &&
    startsBefore(a, b) &&
    startsBefore(b, a)
  );
}

/** Among the rates of any variants. The first pax type is the adult, whose price such a rate is. */
export function overriddenFares(
  rates: readonly Rate[],
  paxTypes: readonly PaxType[],
): OverriddenFare[] {
  const [, ...types] = active(paxTypes).filter(({ takesPlace }) => takesPlace);
  const personal = rates.filter(({ basis }) => basis === 'PER_PERSON');
  const keys = new Set(personal.map(rateKey));
  const byScope = groupBy(personal, (it) => [it.variantId, it.departureId, it.paxType].join());
  return personal
    .filter(({ paxType }) => !paxType)
    .flatMap((rate) =>
      types.flatMap(({ code }) => {
        if (keys.has(rateKey({ ...rate, paxType: code }))) return [];
        const own = unique([rate.departureId, null])
          .flatMap((departureId) => byScope.get([rate.variantId, departureId, code].join()) ?? [])
          .find(
            (it) => it.price < rate.price && overlap(it, rate) && narrowestOf([it, rate]) === rate,
          );
        return own ? { rate, own } : [];
      }),
    );
}

function conditionsOf(rate: Rate): string {
  const conditions = [
    rate.departureId && "on a departure's own list",
    rate.duration && `for ${rate.duration} days`,
    rate.validFrom && `from ${rate.validFrom}`,
    rate.validTo && `until ${rate.validTo}`,
    rate.weekdays.length > 0 && `on ${rate.weekdays.join(', ')}`,
    rate.timeFrom && `from ${rate.timeFrom}`,
    rate.timeTo && `until ${rate.timeTo}`,
    rate.minDaysAhead && `booked ${rate.minDaysAhead} days ahead`,
    (rate.minPax || rate.maxPax) && 'for some sizes of party',
  ];
  return conditions.filter(Boolean).join(' ');
}

export function warningOf({ rate, own }: OverriddenFare): string {
  const written = ({ price, currency }: Rate): string => `${toMajor(price, currency)} ${currency}`;
  return (
    `The rate of ${written(rate)} ${conditionsOf(rate)} names no pax type, so ${own.paxType} pays ` +
    `it in place of ${written(own)}. Add a ${own.paxType} rate with the same conditions.`
  );
}

/** A variant's rates are one list for as long as its trip, and so the pax types, are cached. */
const known = new WeakMap<readonly Rate[], OverriddenFare[]>();

/** Of what can still be sold. With `departureId`, only of that departure's own rates. */
export async function rateWarningsOf(
  ctx: Context,
  { rates }: VariantView,
  departureId?: string,
): Promise<string[]> {
  const all = known.get(rates) ?? overriddenFares(rates, await paxTypesOf(ctx));
  known.set(rates, all);
  const today = bookingDayOf(ctx);
  const warnings = all
    .filter(({ rate }) => !departureId || rate.departureId === departureId)
    .filter(({ rate, own }) => [rate, own].every((it) => (it.validTo ?? today) >= today))
    .map(async (it) => {
      const departure = it.rate.departureId && (await departureById(ctx, it.rate.departureId));
      return departure && departure.startsAt <= ctx.clock.now() ? [] : warningOf(it);
    });
  return unique((await Promise.all(warnings)).flat());
}

/** Each begins with the name of its product. */
export async function rateWarningsOn(
  ctx: Context,
  trip: TripView,
  departureId?: string,
): Promise<string[]> {
  const warnings = productsOnSale(trip).flatMap((product) =>
    active(product.variants).map(async (variant) => {
      const own = await rateWarningsOf(ctx, variant, departureId);
      return own.map((it) => `${fullNameOf(product.name, variant.name)}: ${it}`);
    }),
  );
  return (await Promise.all(warnings)).flat();
}
