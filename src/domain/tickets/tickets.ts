// A ticket is a participant of a confirmed order. So there is always exactly one for each, and it
// is void from the moment at which its order is.
import { isId, isSameSecret, sha256 } from '../../platform/crypto.ts';
import type { Order, OrderStatus, Participant } from '../../platform/database/client.ts';
import { type TicketType, termsOf } from '../catalog/variant-terms.ts';
import type { Services } from '../context/context.ts';
import { orderCodeFrom } from '../orders/order-code.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';

export const TICKETED: readonly OrderStatus[] = ['CONFIRMED', 'COMPLETED', 'LOCKED'];

export interface Ticket {
  /** The order's code and eight more characters. It is what a QR code or a barcode holds. */
  code: string;
  type: TicketType;
  /** Only for the types that are links. */
  url: string | null;
  participant: Participant;
}

const PATHS: Partial<Record<TicketType, string>> = {
  HTML_URL: '',
  PDF_URL: '/pdf',
  APPLE_WALLET_URL: '/apple',
  GOOGLE_WALLET_URL: '/google',
};

type Vouched = Pick<Order, 'id' | 'publicToken'>;

/** A voucher shows no prices, and its address does not lead to the order's page, which does. */
function voucherTokenOf({ id, publicToken }: Vouched): string {
  return `${id}-${sha256(`voucher ${publicToken}`).slice(0, 32)}`;
}

export function voucherUrlOf({ publicUrl }: Services, order: Vouched): string {
  return `${publicUrl}/vouchers/${voucherTokenOf(order)}`;
}

export async function orderByVoucherToken({ db }: Services, token: string): Promise<Order | null> {
  const id = token.slice(0, 36);
  const order = isId(id) ? await db.order.findUnique({ where: { id } }) : null;
  return order?.tripId && isSameSecret(token, voucherTokenOf(order)) ? order : null;
}

/** A wallet is offered only when its credentials are set, and Apple's until they expire. */
export function offersTicketType({ settings, clock }: Services, type: TicketType): boolean {
  const apple = settings.WAYPOST_APPLE_PASS_CERTIFICATE?.x509;
  if (type === 'APPLE_WALLET_URL') return clock.now() < new Date(apple?.validTo ?? 0);
  return type !== 'GOOGLE_WALLET_URL' || Boolean(settings.WAYPOST_GOOGLE_WALLET_CREDENTIALS);
}

export function hasTickets({ status, awaitsTickets }: Order | OrderSnapshot): boolean {
  return TICKETED.includes(status) && !awaitsTickets;
}

export function ticketCodeOf(order: Pick<Order, 'code'>, { ticketSecret }: Participant): string {
  return orderCodeFrom(order.code + ticketSecret);
}

/** Each has the type of its guest's first booking; a wallet that is not offered gives a QR code. */
export function ticketsOf(services: Services, order: OrderSnapshot): Ticket[] {
  if (!hasTickets(order)) return [];
  return order.participants.map((participant) => {
    const booking = order.bookings.find((it) => it.participantIds.includes(participant.id));
    const wanted = termsOf(booking ?? order.bookings[0] ?? { terms: {} }).ticketType;
    const type = offersTicketType(services, wanted) ? wanted : 'QRCODE';
    const path = PATHS[type];
    const url =
      path === undefined
        ? null
        : `${voucherUrlOf(services, order)}/tickets/${participant.id}${path}`;
    return { code: ticketCodeOf(order, participant), type, url, participant };
  });
}
