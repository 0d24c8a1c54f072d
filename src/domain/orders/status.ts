import type { Order, OrderStatus } from '../../platform/database/client.ts';
import { notFound, WaypostError } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';

export const ORDER_MOVES: Record<OrderStatus, readonly OrderStatus[]> = {
  DRAFT: ['PENDING', 'CONFIRMED', 'CANCELLED'],
  PENDING: ['CONFIRMED', 'REJECTED', 'CANCELLED'],
  CONFIRMED: ['COMPLETED', 'LOCKED', 'CANCELLED'],
  COMPLETED: ['LOCKED', 'CANCELLED'],
  LOCKED: [],
  CANCELLED: [],
  REJECTED: [],
};

/** The statuses in which the customer is no longer expected to pay. */
const VOID: readonly OrderStatus[] = ['CANCELLED', 'REJECTED'];

/** What is left to pay. Negative where the operator owes a refund. */
export function balanceOf({
  status,
  total,
  paid,
}: Pick<Order, 'status' | 'total' | 'paid'>): bigint {
  return (VOID.includes(status) ? 0n : total) - paid;
}

export const PAYMENT_STATUSES = ['UNPAID', 'PARTIALLY_PAID', 'DEPOSIT_PAID', 'PAID'] as const;

export function paymentStatusOf(order: Order): (typeof PAYMENT_STATUSES)[number] {
  if (order.paid >= order.total) return 'PAID';
  if (order.paid === 0n) return 'UNPAID';
  return order.paid >= (order.depositAmount ?? order.total) ? 'DEPOSIT_PAID' : 'PARTIALLY_PAID';
}

/**
 * Reads an order and keeps others from changing it until the transaction ends. It first takes the
 * sales lock, as whatever moves places must.
 */
export async function lockOrder(
  { db, workspace }: Context,
  orderId: string,
  field = 'id',
): Promise<Order> {
  const where = { id: parse(id, orderId, field), workspaceId: workspace.id };
  await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(sales_lock(${workspace.id}::uuid))`;
  await db.$executeRaw`SELECT FROM "Order" WHERE id = ${where.id}::uuid FOR NO KEY UPDATE`;
  const order = await db.order.findUnique({ where });
  if (!order) throw notFound(field, 'order');
  return order;
}

export function demandMove({ status }: Order, to: OrderStatus): void {
  if (ORDER_MOVES[status].includes(to)) return;
  const message = `An order that is ${status} cannot become ${to}.`;
  throw new WaypostError('INVALID_STATUS', message, { field: 'id', status });
}
