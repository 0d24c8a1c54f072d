// From a request to the order that it would make. Nothing here reads or writes the database.

import { v7 as newId } from 'uuid';
import { after, MINUTE } from '../../platform/clock.ts';
import type { Booking, Order, Participant, PaxType } from '../../platform/database/client.ts';
import { byId } from '../../platform/lists.ts';
import { pickupAt } from '../catalog/pickups/stops.ts';
import type { Context } from '../context/context.ts';
import type { PassOnOrder } from '../enrollments/passes.ts';
import { acceptanceWithSale } from '../orders/accept-terms.ts';
import { newOrder, opening } from '../orders/new-order.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import type { Conflict } from '../orders/order-snapshot.ts';
import { storedCharges } from '../orders/order-snapshot.ts';
import { newParticipant, partyAsListed } from '../orders/participants.ts';
import { ticketTimingOf } from '../orders/ticket-timing.ts';
import type { Traveller } from '../pricing/party.ts';
import type { Basket, Line, Quote } from '../pricing/price.ts';
import { price } from '../pricing/price.ts';
import type { OrderPlan, TripPlan } from './plan.ts';
import { NOTHING_HELD, scheduleColumns, tripColumns } from './plan.ts';
import { isPickupLine, pickupRow } from './plan-pickup.ts';
import type { TakenSeats } from './plan-seats.ts';
import { withAutomaticSeats } from './plan-seats.ts';
import { withRetailPrice, withTotals } from './plan-totals.ts';
import type { SalesChannel } from './sales-channel.ts';

/** What a sale needs to know beside the catalogue. */
export interface Sale {
  basket: Basket;
  request: OrderRequest;
  channel: SalesChannel;
  paxTypes: PaxType[];
  pass?: PassOnOrder;
  /** Undefined where seats do not matter yet. */
  takenSeats?: TakenSeats;
}

export type SalePlan = TripPlan & { quote: Quote };

const FIELDS = {
  departure: 'selection.departureId',
  party: 'selection.pax',
  lines: 'selection.items',
  pickup: 'selection.pickupPlaceId',
};

function conflictsOf({ lostSeats, product }: Line): Conflict[] {
  return lostSeats.map((seat) => ({
    code: 'SEAT_TAKEN',
    message: `Seat ${seat} went to another booking, and is not charged for.`,
    productId: product.id,
    seat,
  }));
}

/** What a booking keeps of a priced line. */
export function lineCopyOf(
  line: Line,
): Omit<Booking, 'id' | 'orderId' | 'position' | 'participantIds' | 'seatedIds' | 'isExtra'> {
  const { product, variant, rates, taxRate, places, seats, subtotal, discount, tax, total } = line;
  return {
    productId: product.id,
    productName: product.name,
    variantId: variant.id,
    variantName: variant.name,
    terms: variant.terms,
    places,
    quantity: line.quantity ?? null,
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

export function bookingRow(line: Line, orderId: string, participants: Participant[]): Booking {
  const idsOf = (travellers: Traveller[]): string[] =>
    travellers.flatMap(({ index }) => participants[index]?.id ?? []);
  return {
    id: newId(),
    orderId,
    position: 0,
    participantIds: idsOf(line.travellers),
    seatedIds: idsOf(line.seated),
    isExtra: false,
    ...lineCopyOf(line),
  };
}

/** What the selection and its quote decide of an order. */
export function quotedColumns({ basket, request }: Sale, quote: Quote): Partial<Order> {
  const { departure, promo } = basket;
  const deposit = request.paymentIntention === 'PAY_DEPOSIT' ? quote.deposit : undefined;
  return {
    ...tripColumns(departure.trip),
    ...scheduleColumns(departure, quote.duration),
    pickup: quote.stop ? pickupAt(quote.stop) : {},
    paymentIntention: request.paymentIntention,
    depositAmount: deposit?.amount?.minor ?? null,
    balanceDueOn: deposit?.balanceDueOn ?? null,
    instalments: deposit?.instalments ?? [],
    promoCodeId: promo?.id ?? null,
    promoCode: promo?.code ?? null,
    promoRateOff: quote.discountRule?.rateOff ?? null,
    promoAmountOff: quote.discountRule?.amountOff ?? null,
    promoFreePlaces: promo?.freePlaces ?? null,
    conflicts: quote.lines.flatMap(conflictsOf),
  };
}

/** An order that its gift certificate will confirm is never PENDING. */
function openingOf(ctx: Context, order: Order, channel: SalesChannel): Partial<Order> {
  const prepaid = channel.giftCertificate?.balance ?? 0n;
  const isCovered = prepaid > 0n && prepaid >= (order.depositAmount ?? order.total);
  const columns = opening(ctx, order.total, isCovered ? 'CONFIRMED' : channel.status);
  if (!columns.expiresAt || !channel.holdMinutes) return columns;
  const end = after(ctx.clock.now(), channel.holdMinutes * MINUTE);
  return { ...columns, expiresAt: order.startsAt && order.startsAt < end ? order.startsAt : end };
}

/** `stored` is an order that is sold anew, as a draft is. It keeps its people and adjustments. */
export function planSale(ctx: Context, sale: Sale, stored?: OrderPlan): SalePlan {
  const { basket, request, channel, paxTypes, pass, takenSeats } = sale;
  const party = partyAsListed(basket.party, request.participants);
  const quote = price(
    {
      ...basket,
      party,
      priceList: channel.priceList,
      agreed: channel.agreedTotal,
      passBenefit: pass && { rateOff: pass.rateOff, freePlaces: pass.places },
    },
    request.failOnSeatTaken ? undefined : takenSeats,
  );

  const order = {
    ...(stored?.order ?? newOrder(ctx, request, quote)),
    ...quotedColumns(sale, quote),
    ...acceptanceWithSale(ctx, basket.departure.trip, request),
    ...channel.columns,
  };
  const known = byId(stored?.participants ?? []);
  const participants = party.map(({ index, type }) => {
    const details: Partial<Participant> = request.participants?.[index] ?? {};
    const merged = { ...known.get(details.id ?? ''), ...details, position: index, type: type.code };
    return newParticipant(order.id, index, merged);
  });
  const bookings = quote.lines.map((line, at) => {
    const row = bookingRow(line, order.id, participants);
    const earlier = stored?.bookings[at];
    const isSame = earlier?.productId === row.productId && earlier.taxRate === row.taxRate;
    return isSame ? { ...row, id: earlier.id } : row;
  });

  if (quote.pickupLine)
    bookings.push(pickupRow(ctx, order.id, quote.pickupLine, stored?.bookings.find(isPickupLine)));
  const { departure, today } = basket;
  const held = stored?.held ?? NOTHING_HELD;
  const rows = { order, participants, bookings };
  const plan = withRetailPrice(
    withTotals({ ...rows, departure, paxTypes, today, pass, held, fields: FIELDS, quote }),
  );
  Object.assign(
    plan.order,
    openingOf(ctx, plan.order, channel),
    ticketTimingOf(order, bookings, ctx.clock.now()),
  );
  return takenSeats ? withAutomaticSeats(plan, takenSeats) : plan;
}
