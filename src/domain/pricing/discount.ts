import type { PromoCode } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';

const field = 'selection.promoCode';

export function promoUsedUp(): WaypostError {
  const message = 'This promo code has been used up. Order without it.';
  return new WaypostError('PROMO_CODE_USED_UP', message, { field });
}

function whyInvalid(promo: PromoCode, { tripId, today, currency }: PromoUse): string | undefined {
  if (today < (promo.validFrom ?? today)) return `is valid from ${promo.validFrom}`;
  if (today > (promo.validTo ?? today)) return `expired on ${promo.validTo}`;
  if (promo.tripIds.length > 0 && !promo.tripIds.includes(tripId)) return 'is not for this trip';
  if (promo.amountOff === null || promo.currency === currency) return undefined;
  return `is only for orders in ${promo.currency}`;
}

interface PromoUse {
  tripId: string;
  today: string;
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
