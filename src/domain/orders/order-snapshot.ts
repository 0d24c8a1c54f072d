import type { Booking, Order, Participant } from '../../platform/database/client.ts';
import type { Contact } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import type { Charge } from '../pricing/charges.ts';
import { bookingsOf, participantsOf } from './find-orders.ts';

/** An order with all that a message or a page tells of it. */
export interface OrderSnapshot extends Omit<Order, 'contact'> {
  contact: Contact;
  bookings: Booking[];
  participants: Participant[];
}

export async function snapshotOf(ctx: Context, order: Order): Promise<OrderSnapshot> {
  const [bookings, participants] = await Promise.all([
    bookingsOf(ctx, order.id),
    participantsOf(ctx, order.id),
  ]);
  return { ...order, contact: contactOf(order), bookings, participants };
}

/** Something that went wrong without stopping the order. */
export type Conflict = {
  code: 'SEAT_TAKEN' | 'PAYMENT_LINK_FAILED';
  message: string;
  productId?: string;
  seat?: string;
};

export function contactOf(order: Pick<Order, 'contact'>): Contact {
  return order.contact as Contact;
}

export function chargesOf({ charges }: Pick<Booking, 'charges'>): Charge[] {
  const stored = charges as (Omit<Charge, 'unitPrice'> & { unitPrice: string })[];
  return stored.map((charge) => ({ ...charge, unitPrice: BigInt(charge.unitPrice) }));
}

export function storedCharges(charges: readonly Charge[]): Booking['charges'] {
  return charges.map((charge) => ({ ...charge, unitPrice: String(charge.unitPrice) }));
}
