// The customer's answer to an offer from a waiting list. Where they can, they accept by paying.

import type { Order, Refund } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { hasExpired, setStatus } from '../orders/status.ts';
import { amountOwed } from '../payments/find-payments.ts';
import { providerFor } from '../payments/providers.ts';
import { sendRefunds } from '../payments/send-refunds.ts';
import { wasOffered } from '../waiting-list/find-entries.ts';
import { cancelWithRefund } from './cancel.ts';

export async function isOpenOffer(ctx: Context, order: Order): Promise<boolean> {
  const isHeld = order.status === 'PENDING' && !hasExpired(order, ctx.clock.now());
  return isHeld && (await wasOffered(ctx, order.id));
}

export function needsPayment(ctx: Context, order: Order): boolean {
  return Boolean(providerFor(ctx, order)) && amountOwed(order) > 0n;
}

function answer<T>(
  ctx: Context,
  orderId: string,
  move: (tx: Context, order: Order) => Promise<T>,
): Promise<T> {
  return withOrder(ctx, orderId, async (tx, order) => {
    if (await isOpenOffer(tx, order)) return move(tx, order);
    throw new WaypostError('INVALID_STATUS', 'This order is no open offer.', { field: 'id' });
  });
}

export function acceptOffer(ctx: Context, orderId: string): Promise<Order> {
  return answer(ctx, orderId, (tx, order) => {
    if (!needsPayment(tx, order)) return setStatus(tx, order, 'CONFIRMED');
    throw new WaypostError('INVALID_STATUS', 'This offer is accepted by paying.', { field: 'id' });
  });
}

/** What has been paid towards it, as with a gift certificate, goes back. */
export async function declineOffer(ctx: Context, orderId: string): Promise<void> {
  const reason = 'The offer from the waiting list was declined.';
  const decline = (tx: Context, order: Order): Promise<Refund[]> =>
    cancelWithRefund(tx, order, { reason });
  await sendRefunds(ctx, await answer(ctx, orderId, decline));
}
