import { type Order, type OrderStatus, Prisma } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Money } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { releasePlaces } from '../inventory/release-places.ts';

/**
 * Besides these, staff can unlock an order, money that comes late revives an expired one, and a
 * guest who is left the choice can bring theirs back.
 */
const ORDER_MOVES: Record<OrderStatus, readonly OrderStatus[]> = {
  DRAFT: ['PENDING', 'CONFIRMED', 'CANCELLED'],
  PENDING: ['CONFIRMED', 'REJECTED', 'CANCELLED'],
  CONFIRMED: ['COMPLETED', 'LOCKED', 'CANCELLED'],
  COMPLETED: ['LOCKED', 'CANCELLED'],
  LOCKED: [],
  CANCELLED: [],
  REJECTED: [],
};

/** The statuses in which an order holds its places, and can be paid and changed. */
export const OPEN: readonly OrderStatus[] = ['PENDING', 'CONFIRMED', 'COMPLETED'];

export function isVoid({ status }: Pick<Order, 'status'>): boolean {
  return status === 'CANCELLED' || status === 'REJECTED';
}

/** Also in the moments before the job has cancelled it. */
export function hasExpired(
  { expired, expiresAt }: Pick<Order, 'expired' | 'expiresAt'>,
  now: Date,
): boolean {
  return expired || (expiresAt !== null && expiresAt <= now);
}

/** Held by a reseller, who confirms it on account. */
export function isReservation({ resale }: Pick<Order, 'resale'>): boolean {
  return 'reservation' in (resale as object);
}

/** By its terms, a reseller owes a cancellation fee whether or not it has paid. No customer does. */
export function isOnAccount(order: Pick<Order, 'partnerId' | 'resale'>): boolean {
  return order.partnerId !== null || isReservation(order);
}

type Books = Pick<Order, 'status' | 'total' | 'paid' | 'cancellationFee'>;

/** Its total or, once it is void, its fee. */
export function chargeOf(order: Books): bigint {
  return isVoid(order) ? order.cancellationFee : order.total;
}

/** What is left to pay. Negative where the operator owes a refund. */
export function balanceOf(order: Books): bigint {
  return chargeOf(order) - order.paid;
}

/**
 * What to ask a guest for on the day. A reseller's guest owes nothing here, and money that is under
 * way is not asked for again. `tallyOf` has its twin in SQL.
 */
export function owedByGuest(order: Order): Money | null {
  const minor = balanceOf(order) - order.underWay;
  const owes = minor > 0n && !isVoid(order) && !isOnAccount(order);
  return owes ? { minor, currency: order.currency } : null;
}

export const PAYMENT_STATUSES = [
  'UNPAID',
  'PARTIALLY_PAID',
  'DEPOSIT_PAID',
  'PAID',
  'REFUND_DUE',
  'REFUNDED',
] as const;

export function paymentStatusOf(
  order: Books & Pick<Order, 'depositAmount' | 'refunded'>,
): (typeof PAYMENT_STATUSES)[number] {
  if (balanceOf(order) < 0n) return 'REFUND_DUE';
  if (order.paid === 0n && order.refunded > 0n) return 'REFUNDED';
  if (order.paid >= (order.cancellationFee || order.total)) return 'PAID';
  if (order.paid === 0n) return 'UNPAID';
  return order.paid >= (order.depositAmount ?? order.total) ? 'DEPOSIT_PAID' : 'PARTIALLY_PAID';
}

/** `balanceOf` and `paymentStatusOf`, for a row of "Order". */
export const BALANCE = Prisma.sql`
  CASE WHEN status IN ('CANCELLED', 'REJECTED') THEN "cancellationFee" ELSE total END - paid`;
export const PAYMENT_STATUS = Prisma.sql`CASE
  WHEN ${BALANCE} < 0 THEN 'REFUND_DUE'
  WHEN paid = 0 AND refunded > 0 THEN 'REFUNDED'
  WHEN paid >= coalesce(nullif("cancellationFee", 0), total) THEN 'PAID'
  WHEN paid = 0 THEN 'UNPAID'
  WHEN paid >= coalesce("depositAmount", total) THEN 'DEPOSIT_PAID'
  ELSE 'PARTIALLY_PAID' END`;

/** `what` ends the sentence "An order that is LOCKED cannot …". */
export function demandStatus(
  { status }: Pick<Order, 'status'>,
  allowed: readonly OrderStatus[],
  what: string,
  field = 'id',
): void {
  if (allowed.includes(status)) return;
  throw new WaypostError('INVALID_STATUS', `An order that is ${status} cannot ${what}.`, {
    field,
    status,
  });
}

/** Less is due than before, so the order's open payment links may have to be closed. */
export async function reviewLinksSoon({ db, clock }: Context, orderId: string): Promise<void> {
  const where = { orderId, checkAt: { not: null } };
  await db.paymentAttempt.updateMany({ where, data: { checkAt: clock.now() } });
}

interface Move {
  columns?: Prisma.OrderUpdateInput;
  eventData?: EventData;
  /** All the events of the move, where it has more than its status's own. */
  together?: EventName[];
}

/** Moves a locked row to a status, with its event. A void order frees its places. */
export async function setStatus(
  tx: Context,
  order: Order,
  status: Exclude<OrderStatus, 'DRAFT'>,
  { columns, eventData, together }: Move = {},
): Promise<Order> {
  if (!ORDER_MOVES[order.status].includes(status)) demandStatus(order, [], `become ${status}`);
  const moved = await tx.db.order.update({
    where: { id: order.id },
    data: {
      status,
      expiresAt: null,
      ticketsDueAt: isVoid({ status }) && !columns?.expired ? null : undefined,
      ...columns,
    },
  });
  const data = { ...eventData, orderId: order.id, status, from: order.status, together };
  for (const name of together ?? [`ORDER_${status}` as const]) await emit(tx, name, data);
  if (isVoid(moved)) {
    await reviewLinksSoon(tx, order.id);
    await releasePlaces(tx, order);
  }
  return moved;
}

export function demandChangeable(order: Order, field = 'id'): void {
  demandStatus(order, ['DRAFT', ...OPEN], 'be changed', field);
}
