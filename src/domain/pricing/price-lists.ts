// A rate has up to three prices. A price list picks one, and all else in pricing stays the same.

import type { Order, Partner, Rate } from '../../platform/database/client.ts';
import { fractionOf, WHOLE } from '../../platform/money.ts';
import { namesParty } from '../catalog/named-party.ts';
import type { Services } from '../context/context.ts';

export type PriceList = (rate: Rate) => bigint;

/** What the partner pays. The commission is rounded on each rate. */
export function netPricesOf({ usesNetPrices, commissionRate }: Partner): PriceList {
  return ({ price, netPrice }) =>
    (usesNetPrices ? netPrice : null) ?? price - fractionOf(price, commissionRate, WHOLE);
}

/** A named party's rate with no minimum must not lift those of the rates that it competes with. */
export const MINIMUM_PRICES: PriceList = (rate) =>
  rate.minPrice ?? (namesParty(rate) ? rate.price : 0n);

export function repriced<V extends { rates: Rate[] }>(variant: V, priceList?: PriceList): V {
  return priceList
    ? { ...variant, rates: variant.rates.map((rate) => ({ ...rate, price: priceList(rate) })) }
    : variant;
}

/** The list by which an order is priced. Undefined: the retail prices. */
export async function priceListFor(
  { db }: Services,
  { partnerId: id }: Pick<Order, 'partnerId'>,
): Promise<PriceList | undefined> {
  return id ? netPricesOf(await db.partner.findUniqueOrThrow({ where: { id } })) : undefined;
}
