// The rows of a new order, made from its quote.
import { dayIn, dayOf } from '../../platform/calendar.ts';
import { newId, randomToken } from '../../platform/crypto.ts';
import type { Booking, Order, OrderOrigin, Participant } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { spanOf } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import type { Basket, Line, Quote } from '../pricing/price.ts';
import { newOrderCode } from './order-code.ts';
import type { OrderRequest } from './order-input.ts';

/** Something that went wrong without stopping the order. */
export type Conflict = { code: 'SEAT_TAKEN'; message: string; productId: string; seat: string };

export interface OrderRows {
  order: Order;
  participants: (Partial<Participant> & { id: string })[];
  bookings: Booking[];
}

function originOf({ actor }: Context): OrderOrigin {
  if (actor.kind === 'apiKey') return 'WORKSPACE_API';
  return actor.permissions.includes('viewOrders') ? 'STAFF' : 'STOREFRONT';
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
): Omit<Booking, 'id' | 'orderId' | 'position' | 'participantIds'> {
  const { product, variant, places, seats, subtotal, discount, tax, total } = line;
  return {
    productId: product.id,
    productName: product.name,
    variantId: variant.id,
    variantName: variant.name,
    places,
    seats,
    charges: line.charges.map((charge) => ({ ...charge, unitPrice: String(charge.unitPrice) })),
    subtotal,
    discount,
    taxName: product.taxRate?.name ?? null,
    taxRate: product.taxRate?.rate ?? 0,
    taxIncluded: product.taxRate?.included ?? true,
    tax,
    total,
  };
}

export function orderRows(
  ctx: Context,
  request: OrderRequest,
  basket: Basket,
  quote: Quote,
): OrderRows {
  const { actor, workspace } = ctx;
  const { departure, promo } = basket;
  const { trip } = departure;
  const span = spanOf(departure, quote.duration);
  const now = ctx.clock.now();
  const order: Order = {
    id: newId(),
    workspaceId: workspace.id,
    sandbox: actor.sandbox,
    code: newOrderCode(),
    publicToken: randomToken(18),
    status: 'CONFIRMED',
    origin: originOf(ctx),
    apiKeyId: actor.kind === 'apiKey' ? actor.id : null,
    clientId: newId(),
    contact: request.client,
    tripId: trip.id,
    tripName: trip.name,
    brand: trip.brand,
    meetingPoint: trip.meetingPoint,
    departureId: departure.id,
    timeZone: trip.timeZone,
    ...span,
    startingOn: dayOf(departure.localStartsAt),
    endingOn: dayIn(trip.timeZone, new Date(span.endsAt.getTime() - 1)),
    duration: quote.duration ?? null,
    currency: quote.currency,
    discount: quote.discount,
    tax: quote.tax,
    total: quote.total,
    paid: 0n,
    fullyPaidAt: quote.total === 0n ? now : null,
    paymentIntention: request.paymentIntention,
    ...depositFor(request, quote),
    promoCodeId: promo?.id ?? null,
    promoCode: promo?.code ?? null,
    conflicts: quote.lines.flatMap(conflictsOf),
    externalReferences: request.externalReferences ?? [],
    cancelReason: null,
    idempotencyKey: null,
    inputHash: null,
    createdAt: now,
  };
  const participants = basket.party.map(({ index, type }) => ({
    ...request.participants?.[index],
    id: newId(),
    orderId: order.id,
    position: index,
    type: type.code,
  }));
  const bookings = quote.lines.map((line, position) => ({
    ...lineCopyOf(line),
    id: newId(),
    orderId: order.id,
    position,
    participantIds: line.travellers.flatMap(({ index }) => participants[index]?.id ?? []),
  }));
  return { order, participants, bookings };
}
