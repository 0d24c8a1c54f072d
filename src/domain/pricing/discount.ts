import type { PromoCode } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { fractionOf, least, WHOLE } from '../../platform/money.ts';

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

/** What a code takes off a subtotal, never more than all of it. A bad code is an error, not zero. */
export function discountOf(promo: PromoCode | null, subtotal: bigint, use: PromoUse): bigint {
  const problem = promo && !promo.archivedAt ? whyInvalid(promo, use) : 'does not exist';
  if (!promo || problem) {
    throw new WaypostError('PROMO_CODE_INVALID', `This promo code ${problem}.`, { field });
  }
  if (promo.uses >= (promo.maxUses ?? Infinity)) throw promoUsedUp();
  return least(subtotal, promo.amountOff ?? fractionOf(subtotal, promo.rateOff ?? 0, WHOLE));
}
