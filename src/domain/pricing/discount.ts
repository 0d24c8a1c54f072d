import type { PromoCode, Rate } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { sum } from '../../platform/money.ts';
import { namesParty } from '../catalog/named-party.ts';
import type { Charge } from './charges.ts';
import type { Discount } from './totals.ts';

const field = 'selection.promoCode';

export function promoUsedUp(): WaypostError {
  const message = 'This promo code has been used up. Order without it.';
  return new WaypostError('PROMO_CODE_USED_UP', message, { field });
}

/** Free places must be taken by the code's last day, and not only booked. */
export function whyTooLate(
  { freePlaces, validTo }: PromoCode,
  departingOn: string,
): string | undefined {
  return freePlaces && validTo && departingOn > validTo
    ? `is for trips until ${validTo}`
    : undefined;
}

function whyInvalid(promo: PromoCode, use: PromoUse): string | undefined {
  const { tripId, today, currency } = use;
  if (today < (promo.validFrom ?? today)) return `is valid from ${promo.validFrom}`;
  if (today > (promo.validTo ?? today)) return `expired on ${promo.validTo}`;
  if (promo.tripIds.length > 0 && !promo.tripIds.includes(tripId)) return 'is not for this trip';
  if (promo.amountOff === null || promo.currency === currency)
    return whyTooLate(promo, use.departingOn);
  return `is only for orders in ${promo.currency}`;
}

interface PromoUse {
  tripId: string;
  today: string;
  departingOn: string;
  currency: string;
}

/** A code that cannot be used is an error, and never silently no discount. */
export function checkPromo(promo: PromoCode | null, use: PromoUse): PromoCode {
  const problem = promo && !promo.archivedAt ? whyInvalid(promo, use) : 'does not exist';
  if (!promo || problem) {
    throw new WaypostError('PROMO_CODE_INVALID', `This promo code ${problem}.`, { field });
  }
  if (promo.uses >= (promo.maxUses ?? Infinity)) throw promoUsedUp();
  return promo;
}

/** What a pass gives on one order. */
export type PassBenefit = { rateOff?: number; freePlaces?: number };

/** The dearest fares by the person, one for each free place. */
export function waivedFares(charges: readonly Charge[], freePlaces: number): bigint[] {
  return charges
    .filter(({ kind, unitPrice }) => kind === 'PERSON' && unitPrice > 0n)
    .flatMap(({ quantity, unitPrice }) => Array<bigint>(quantity).fill(unitPrice))
    .sort((a, b) => Number(b - a))
    .slice(0, freePlaces);
}

/** A free place waives a fare by the person, which a named party's rate would take away. */
export function besideFreePlaces<V extends { rates: Rate[] }>(variant: V, freePlaces = 0): V {
  if (freePlaces <= 0) return variant;
  return { ...variant, rates: variant.rates.filter((it) => !namesParty(it)) };
}

export function discountOfPass(
  { rateOff, freePlaces }: PassBenefit,
  charges: readonly Charge[],
): Discount {
  return {
    rateOff: rateOff ?? null,
    amountOff: freePlaces ? sum(waivedFares(charges, freePlaces)) : null,
  };
}
