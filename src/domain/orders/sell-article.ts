import { newId } from '../../platform/crypto.ts';
import type { Booking, Order } from '../../platform/database/client.ts';
import type { Money } from '../../platform/money.ts';
import { DEFAULT_VARIANT } from '../catalog/products.ts';
import type { Context } from '../context/context.ts';
import { once } from '../pricing/charges.ts';
import type { Terms } from './create-order.ts';
import { idempotencyOf, onlyOnce } from './idempotency.ts';
import { withSalesLock } from './locks.ts';
import { type Buyer, newOrder } from './new-order.ts';
import { storedCharges } from './order-snapshot.ts';
import { writeOrder } from './write-order.ts';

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

/** An ordinary order with no trip, for one thing at one price. */
export function sellArticle(
  ctx: Context,
  buyer: Buyer,
  { name, price }: { name: string; price: Money },
  andThen: NonNullable<Terms['andThen']>,
): Promise<Order> {
  return onlyOnce(ctx, idempotencyOf(ctx, buyer), () =>
    withSalesLock(ctx, async (tx) => {
      const order = newOrder(tx, buyer, { total: price.minor, currency: price.currency });
      const bookings = [articleRow(order.id, name, price.minor)];
      return andThen(
        tx,
        await writeOrder(tx, { order, bookings, participants: [], claims: [], seats: [] }),
      );
    }),
  );
}
