import type { ProductView } from '../catalog/trip-view.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { passForSale } from '../enrollments/passes.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { basketOf } from '../pricing/basket.ts';
import type { Basket } from '../pricing/price.ts';
import type { Sale } from './plan-sale.ts';
import { getsSeats, readTakenSeats } from './plan-seats.ts';
import type { SalesChannel } from './sales-channel.ts';

/** The products of a selection whose lines get seats. */
export function seatedProductsIn({ departure, selection }: Basket): ProductView[] {
  return departure.trip.products.filter((product) =>
    selection.items.some((it) => it.productId === product.id && getsSeats(product, it.seats)),
  );
}

/** Reads all that planning a sale needs. `orderId` is that of an order which is sold anew. */
export async function readSale(
  ctx: Context,
  request: OrderRequest,
  channel: SalesChannel,
  { basket: known, orderId }: { basket?: Basket; orderId?: string } = {},
): Promise<Sale> {
  const basket = known ?? (await basketOf(ctx, request.selection));
  const pass = request.passId ? await passForSale(ctx, request.passId, basket) : undefined;
  const outing = { departure: basket.departure, duration: request.selection.duration };
  const takenSeats =
    channel.status === 'DRAFT'
      ? undefined
      : await readTakenSeats(ctx, outing, seatedProductsIn(basket), orderId);
  return { basket, request, channel, pass, takenSeats, paxTypes: await paxTypesOf(ctx) };
}
