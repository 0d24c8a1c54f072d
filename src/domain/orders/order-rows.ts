// The rows of a new order, made from its quote.

import { dayOf } from '../../platform/calendar.ts';
import { newId } from '../../platform/crypto.ts';
import type { Booking, Order, Participant } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { lastDayOf, spanOf } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import type { Traveller } from '../pricing/party.ts';
import type { Basket, Line, Quote } from '../pricing/price.ts';
import { newOrder, opening } from './new-order.ts';
import type { OrderRequest } from './order-input.ts';
import { storedCharges } from './order-snapshot.ts';
import { participantColumns } from './participants.ts';
import { ticketTimingOf } from './ticket-timing.ts';

/** Something that went wrong without stopping the order. */
export type Conflict = {
  code: 'SEAT_TAKEN' | 'PAYMENT_LINK_FAILED';
  message: string;
  productId?: string;
  seat?: string;
};

export interface OrderRows {
  order: Order;
  participants: (Partial<Participant> & { id: string })[];
  bookings: Booking[];
}

function conflictsOf({ lostSeats, product }: Line): Conflict[] {
  return lostSeats.map((seat) => ({
    code: 'SEAT_TAKEN',
    message: `Seat ${seat} went to another booking, and is not charged for.`,
    productId: product.id,
    seat,
  }));
}

function depositFor(
  { paymentIntention }: OrderRequest,
  { deposit }: Quote,
): Pick<Order, 'depositAmount' | 'balanceDueOn'> {
  if (paymentIntention === 'PAY_IN_FULL') return { depositAmount: null, balanceDueOn: null };
  if (deposit.amount)
    return { depositAmount: deposit.amount.minor, balanceDueOn: deposit.balanceDueOn };
  const message = `${deposit.disallowedReason} Order with PAY_IN_FULL.`;
  throw new WaypostError('DEPOSIT_NOT_ALLOWED', message, { field: 'paymentIntention' });
}

/** What a booking keeps of a priced line. */
export function lineCopyOf(
  line: Line,
): Omit<Booking, 'id' | 'orderId' | 'position' | 'participantIds' | 'seatedIds'> {
  const { product, variant, rates, taxRate, places, seats, subtotal, discount, tax, total } = line;
  return {
    productId: product.id,
    productName: product.name,
    variantId: variant.id,
    variantName: variant.name,
    terms: variant.terms,
    isExtra: false,
    places,
    seats,
    charges: storedCharges(line.charges),
    rates,
    subtotal,
    discount,
    taxName: taxRate?.name ?? null,
    taxRate: taxRate?.rate ?? 0,
    taxIncluded: taxRate?.included ?? true,
    tax,
    total,
  };
}

/** What a quote decides of an order: its trip, its prices and its conflicts. */
export function quotedColumns(
  request: OrderRequest,
  { departure, promo }: Basket,
  quote: Quote,
): Partial<Order> {
  const { trip } = departure;
  const span = spanOf(departure, quote.duration);
  return {
    tripId: trip.id,
    tripName: trip.name,
    brand: trip.brand,
    meetingPoint: trip.meetingPoint,
    departureId: departure.id,
    timeZone: trip.timeZone,
    ...span,
    startingOn: dayOf(departure.localStartsAt),
    endingOn: lastDayOf(span, trip.timeZone),
    duration: quote.duration ?? null,
    discount: quote.discount,
    tax: quote.tax,
    total: quote.total,
    paymentIntention: request.paymentIntention,
    ...depositFor(request, quote),
    promoCodeId: promo?.id ?? null,
    promoCode: promo?.code ?? null,
    promoRateOff: quote.discountRule?.rateOff ?? null,
    promoAmountOff: quote.discountRule?.amountOff ?? null,
    conflicts: quote.lines.flatMap(conflictsOf),
  };
}

/** `participantIds` are in the order of the quote's party. */
export function bookingRow(
  line: Line,
  orderId: string,
  position: number,
  participantIds: string[],
): Booking {
  const idsOf = (travellers: Traveller[]): string[] =>
    travellers.flatMap(({ index }) => participantIds[index] ?? []);
  return {
    id: newId(),
    orderId,
    position,
    participantIds: idsOf(line.travellers),
    seatedIds: idsOf(line.seated),
    ...lineCopyOf(line),
  };
}

export function orderRows(
  ctx: Context,
  request: OrderRequest,
  basket: Basket,
  quote: Quote,
  prepaid = 0n,
): OrderRows {
  const order = Object.assign(newOrder(ctx, request, quote), quotedColumns(request, basket, quote));
  if (prepaid > 0n && prepaid >= (order.depositAmount ?? order.total))
    Object.assign(order, opening(ctx, order.total, 'CONFIRMED'));
  const participants = basket.party.map(({ index, type }) => ({
    ...participantColumns(order.id),
    ...request.participants?.[index],
    position: index,
    type: type.code,
  }));
  const ids = participants.map(({ id }) => id);
  const bookings = quote.lines.map((line, position) => bookingRow(line, order.id, position, ids));
  Object.assign(order, ticketTimingOf(order, bookings, order.createdAt));
  return { order, participants, bookings };
}
