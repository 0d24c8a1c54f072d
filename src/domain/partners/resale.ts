// What makes an ordinary order a partner's, whichever way it comes in.
import type { Order, Partner } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import type { Contact } from '../clients/client-input.ts';
import { type Basket, price } from '../pricing/price.ts';
import { MINIMUM_PRICES } from '../pricing/price-lists.ts';

/** Amounts are minor units, as text. The order's own total is the net price. */
export interface Resale {
  retail: string;
  sellingPrice?: string;
  /** Why its capture failed. */
  failure?: { code: string; message: string };
}

export function resaleOf({ resale }: Pick<Order, 'resale'>): Resale {
  return resale as unknown as Resale;
}

/** The partner is the client. Its guests get no mail about money, and never see a net price. */
export function contactOfPartner({ name, email }: Partner): Contact {
  return { firstName: name, lastName: '(partner)', email };
}

export function retailOf(basket: Basket): { retail: bigint; minimum: bigint } {
  return {
    retail: price({ ...basket, priceList: undefined }).total,
    minimum: price({ ...basket, priceList: MINIMUM_PRICES }).total,
  };
}

export function demandMinimum(sellingPrice: bigint, minimum: bigint, currency: string): void {
  if (sellingPrice >= minimum) return;
  throw new WaypostError(
    'BELOW_MINIMUM_PRICE',
    `This may not be sold for less than ${toMajor(minimum, currency)} ${currency}.`,
    { field: 'sellingPrice' },
  );
}
