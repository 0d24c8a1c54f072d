// A webhook's JSON. Receivers rely on these fields: add to them, and never take away.
import { pascalCaseOf } from '../../domain/events/names.ts';
import { chargesOf, type OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { balanceOf, paymentStatusOf } from '../../domain/orders/status.ts';
import type { Action } from '../../platform/database/client.ts';
import { toMajor, toPercent } from '../../platform/money.ts';
import type { Subject } from '../subject.ts';

/** Amounts are exact text in major units, as everywhere in the API. */
export function orderJson(order: OrderSnapshot, publicUrl?: string): object {
  const money = (minor: bigint | null): string | null =>
    minor === null ? null : toMajor(minor, order.currency);
  return {
    id: order.id,
    code: order.code,
    status: order.status,
    paymentStatus: paymentStatusOf(order),
    origin: order.origin,
    brand: order.brand,
    publicUrl,
    currency: order.currency,
    total: money(order.total),
    discount: money(order.discount),
    tax: money(order.tax),
    paid: money(order.paid),
    balance: money(balanceOf(order)),
    depositAmount: money(order.depositAmount),
    balanceDueOn: order.balanceDueOn,
    promoCode: order.promoCode,
    createdAt: order.createdAt,
    fullyPaidAt: order.fullyPaidAt,
    trip: order.tripId && {
      id: order.tripId,
      name: order.tripName,
      meetingPoint: order.meetingPoint,
    },
    departureId: order.departureId,
    startsAt: order.startsAt,
    timeZone: order.timeZone,
    startingOn: order.startingOn,
    endingOn: order.endingOn,
    client: { id: order.clientId, ...order.contact },
    participants: order.participants.map(({ orderId, position, ...details }) => details),
    bookings: order.bookings.map((booking) => ({
      id: booking.id,
      productId: booking.productId,
      productName: booking.productName,
      variantId: booking.variantId,
      variantName: booking.variantName,
      participantIds: booking.participantIds,
      seats: booking.seats,
      charges: chargesOf(booking).map((it) => ({ ...it, unitPrice: money(it.unitPrice) })),
      subtotal: money(booking.subtotal),
      discount: money(booking.discount),
      taxPercent: toPercent(booking.taxRate),
      tax: money(booking.tax),
      total: money(booking.total),
    })),
    externalReferences: order.externalReferences,
  };
}

export function webhookBody(
  { cause, order, orderUrl }: Subject,
  action: Action,
  deliveryId: string,
): string {
  return JSON.stringify({
    version: 'v1',
    event: pascalCaseOf(cause.name),
    eventId: cause.eventId === undefined ? null : Number(cause.eventId),
    actionId: action.id,
    actionCode: action.code,
    actionName: action.name,
    deliveryId,
    workspaceId: action.workspaceId,
    timestamp: cause.at,
    context: {
      order: order && orderJson(order, orderUrl),
      data: cause.data,
      customMessage: cause.customMessage,
    },
  });
}
