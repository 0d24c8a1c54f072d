import { newId } from '../../platform/crypto.ts';
import type { Booking } from '../../platform/database/client.ts';
import { DEFAULT_VARIANT } from '../catalog/products.ts';
import { once } from '../pricing/charges.ts';
import { storedCharges } from './order-snapshot.ts';

/** A line for something that is not in the catalogue. It bears no tax. */
export function articleRow(orderId: string, name: string, price: bigint): Booking {
  return {
    id: newId(),
    orderId,
    position: 0,
    productId: null,
    productName: name,
    variantId: null,
    variantName: DEFAULT_VARIANT,
    participantIds: [],
    places: 0,
    quantity: null,
    seats: [],
    seatedIds: [],
    rates: [],
    terms: {},
    isExtra: false,
    charges: storedCharges([once('AGREED', { price })]),
    subtotal: price,
    discount: 0n,
    taxName: null,
    taxRate: 0,
    taxIncluded: true,
    tax: 0n,
    total: price,
  };
}
