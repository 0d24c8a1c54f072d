// What a voucher tells of an order, and in whose name.

import type { Order } from '../../platform/database/client.ts';
import { sellerOf } from '../catalog/brands.ts';
import type { Context } from '../context/context.ts';
import { type OrderSnapshot, snapshotOf } from '../orders/order-snapshot.ts';
import { hasExpired, isVoid } from '../orders/status.ts';
import { timelineOf } from '../orders/timeline.ts';
import { translatedOrder } from '../orders/translated-order.ts';
import { TICKETED, type Ticket, ticketsOf, voucherUrlOf } from '../tickets/tickets.ts';
import { type Branding, brandingOf, partnerById } from './partners.ts';

export interface Voucher {
  order: OrderSnapshot;
  url: string;
  state: 'UNCONFIRMED' | 'DELAYED' | 'READY' | 'USED' | 'CANCELLED';
  wasMoved: boolean;
  /** A partner's branding replaces the operator's whole, also where it gives no contact. */
  issuer: Branding;
  tickets: Ticket[];
}

function stateOf(order: OrderSnapshot, now: Date): Voucher['state'] {
  if (isVoid(order) || hasExpired(order, now)) return 'CANCELLED';
  if (!TICKETED.includes(order.status)) return 'UNCONFIRMED';
  if (order.awaitsTickets) return 'DELAYED';
  return order.participants.every(({ admittedAt }) => admittedAt) ? 'USED' : 'READY';
}

export async function voucherOf(ctx: Context, row: Order): Promise<Voucher> {
  const [order, partner, { name, email }, timeline] = await Promise.all([
    snapshotOf(ctx, row).then((it) => translatedOrder(ctx, it)),
    row.partnerId ? partnerById(ctx, row.partnerId) : null,
    sellerOf(ctx, row.brand),
    // A move by staff leaves no mark on the order itself.
    timelineOf(ctx, row.id),
  ]);
  return {
    order,
    url: voucherUrlOf(ctx, order),
    state: stateOf(order, ctx.clock.now()),
    wasMoved: order.movedFrom !== null || timeline.some((it) => it.name === 'ORDER_RESCHEDULED'),
    issuer: (partner && brandingOf(partner)) ?? { name, email },
    tickets: ticketsOf(ctx, order),
  };
}
