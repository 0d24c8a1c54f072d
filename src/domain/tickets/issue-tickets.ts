// For the orders whose tickets do not come with their confirmation.

import type { Order } from '../../platform/database/client.ts';
import type { Context, Services } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withDueOrders } from '../orders/due-orders.ts';
import { withOrder } from '../orders/locks.ts';
import { demandStatus } from '../orders/status.ts';
import { TICKETED } from './tickets.ts';

export const TICKETS_TASK = 'tickets';

async function release(tx: Context, order: Order): Promise<Order> {
  if (!order.awaitsTickets || !TICKETED.includes(order.status)) return order;
  await emit(tx, 'TICKETS_ISSUED', { orderId: order.id });
  return tx.db.order.update({
    where: { id: order.id },
    data: { awaitsTickets: false, ticketsDueAt: null },
  });
}

/** It is safe to repeat. */
export function issueTickets(ctx: Context, orderId: string): Promise<Order> {
  return withOrder(ctx, orderId, (tx, order) => {
    demandStatus(order, TICKETED, 'have tickets');
    return release(tx, order);
  });
}

export function issueDueTickets(services: Services): Promise<void> {
  const status = { in: [...TICKETED] };
  return withDueOrders(services, (now) => ({ status, ticketsDueAt: { lte: now } }), release);
}
