import type { Order } from '../../platform/database/client.ts';
import type { Money } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { articleRow } from '../orders/article-row.ts';
import type { Buyer } from '../orders/new-order.ts';
import { newOrder } from '../orders/new-order.ts';
import { writeOrder } from '../orders/write-order.ts';

/** An ordinary order with no trip, for one thing at one price. The caller holds the sales lock. */
export function sellArticle(
  tx: Context,
  buyer: Buyer,
  { name, price }: { name: string; price: Money },
): Promise<Order> {
  const order = newOrder(tx, buyer, { total: price.minor, currency: price.currency });
  const bookings = [articleRow(order.id, name, price.minor)];
  return writeOrder(tx, { order, bookings, participants: [], claims: [], seats: [] });
}
