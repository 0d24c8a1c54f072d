// A booking is an order, and a unit item one of its participants.

import { type DepartureView, requireDeparture } from '../../domain/catalog/find-departures.ts';
import type { Context } from '../../domain/context/context.ts';
import { fareOfBooking } from '../../domain/octo/booked-fares.ts';
import { mainLineOf } from '../../domain/octo/extras.ts';
import type { Fare } from '../../domain/octo/fares.ts';
import { contactAndNotesOf, type GuestContact } from '../../domain/octo/guests.ts';
import { partyOf } from '../../domain/octo/party.ts';
import { reservedOf } from '../../domain/octo/reservation.ts';
import { slotOn } from '../../domain/octo/slots.ts';
import { type OrderSnapshot, snapshotOf } from '../../domain/orders/order-snapshot.ts';
import { cancellationPolicyOf } from '../../domain/orders/policies.ts';
import { hasExpired } from '../../domain/orders/status.ts';
import { timelineOf } from '../../domain/orders/timeline.ts';
import { hasTickets, ticketCodeOf, voucherUrlOf } from '../../domain/tickets/tickets.ts';
import type { Order } from '../../platform/database/client.ts';
import { chunksOf } from '../../platform/lists.ts';
import { availabilityOf, utc } from './availability.ts';
import type { Asked } from './capabilities.ts';
import { bookedExtrasOf } from './extras.ts';
import { bookedPickupOf } from './pickups.ts';
import { pricingOf } from './pricing.ts';
import { DELIVERY_METHODS } from './products.ts';
import { questionAnswersOf } from './questions.ts';

const READ_AT_ONCE = 200;

const utcOrNull = (instant?: Date | null): string | null => (instant ? utc(instant) : null);

function statusOf(order: OrderSnapshot, now: Date, isRedeemed: boolean): string {
  if (hasExpired(order, now)) return 'EXPIRED';
  if (order.status === 'PENDING') return 'ON_HOLD';
  if (order.status === 'CANCELLED' || order.status === 'REJECTED') return order.status;
  if (order.awaitsTickets) return 'PENDING';
  return isRedeemed ? 'REDEEMED' : 'CONFIRMED';
}

function contactOf(contact: GuestContact = {}): object {
  const texts = [
    'fullName',
    'firstName',
    'lastName',
    'emailAddress',
    'phoneNumber',
    'postalCode',
    'country',
    'notes',
  ] as const;
  return {
    ...Object.fromEntries(texts.map((it) => [it, contact[it] ?? null])),
    locales: contact.locales ?? [],
  };
}

/** It has no delivery options until tickets are issued, nor once they are void. */
function ticketOf(
  order: OrderSnapshot,
  redeemedAt: Date | null,
  values: Record<string, string>,
): object {
  return {
    redemptionMethod: 'DIGITAL',
    utcRedeemedAt: utcOrNull(redeemedAt),
    deliveryOptions: Object.entries(hasTickets(order) ? values : {}).map(
      ([deliveryFormat, deliveryValue]) => ({ deliveryFormat, deliveryValue }),
    ),
  };
}

function refundOf({ cancellationFee, total }: Order): string {
  if (cancellationFee === 0n) return 'FULL';
  return cancellationFee < total ? 'PARTIAL' : 'NONE';
}

async function availabilityFor(
  ctx: Context,
  order: OrderSnapshot,
  departure: DepartureView,
): Promise<object | null> {
  const { trip } = departure;
  const line = mainLineOf(order);
  const product = trip.products.find(({ id }) => id === line?.productId);
  const variant = product?.variants.find(({ id }) => id === line?.variantId);
  if (!product || !variant) return null;
  const wish = { currency: order.currency };
  return availabilityOf(await slotOn(ctx, { trip, product, variant }, departure, wish), {});
}

export async function bookingOf(ctx: Context, row: Order, asked: Asked): Promise<object> {
  const [order, timeline, departure] = await Promise.all([
    snapshotOf(ctx, row),
    timelineOf(ctx, row.id),
    requireDeparture(ctx, row.departureId ?? ''),
  ]);
  const now = ctx.clock.now();
  const when = (name: string): Date | undefined => timeline.find((it) => it.name === name)?.at;
  const updatedAt =
    timeline.findLast(({ name }) => !/^(DELIVERY|NOTE|NO_SHOW)_/.test(name))?.at ?? order.createdAt;
  const redeemedAt =
    order.participants
      .flatMap((it) => it.admittedAt ?? [])
      .toSorted((a, b) => Number(a) - Number(b))[0] ?? null;
  const status = statusOf(order, now, redeemedAt !== null);
  const { contact, notes = null } = contactAndNotesOf(order.participants[0]);
  const extras = asked.extras ? bookedExtrasOf(ctx, order, departure.trip, asked) : [];
  const { whole, byGuest } = fareOfBooking(
    order,
    extras.map(({ line }) => line),
  );
  const additionsFor = (fare?: Fare, guestId?: string): object => ({
    ...(asked.pricing && { pricing: fare && pricingOf(fare) }),
    ...(asked.extras && { extraItems: extras.flatMap((it) => it.itemsFor(guestId)) }),
  });
  const { guests } = partyOf(order);
  const voucherUrl = voucherUrlOf(ctx, order);
  return {
    id: order.id,
    uuid: reservedOf(order).reservation.uuid,
    testMode: order.sandbox,
    resellerReference: order.customerReference,
    supplierReference: order.code,
    status,
    utcCreatedAt: utc(order.createdAt),
    utcUpdatedAt: utc(updatedAt),
    utcExpiresAt: utcOrNull(order.expiresAt),
    utcRedeemedAt: utcOrNull(redeemedAt),
    utcConfirmedAt: utcOrNull(when('ORDER_CONFIRMED')),
    productId: order.tripId,
    optionId: mainLineOf(order)?.variantId,
    cancellable: status !== 'EXPIRED' && !cancellationPolicyOf(order, now).obstacle,
    cancellation:
      status === 'CANCELLED'
        ? {
            refund: refundOf(row),
            reason: order.cancelReason,
            utcCancelledAt: utc(when('ORDER_CANCELLED') ?? updatedAt),
          }
        : null,
    freesale: false,
    availabilityId: order.departureId,
    availability: await availabilityFor(ctx, order, departure),
    contact: contactOf(contact),
    notes,
    deliveryMethods: DELIVERY_METHODS,
    voucher: null,
    unitItems: order.participants.map((participant, at) => {
      const { id, type, admittedAt } = participant;
      const code = ticketCodeOf(order, participant);
      return {
        uuid: guests[at]?.uuid,
        resellerReference: guests[at]?.resellerReference ?? null,
        supplierReference: id,
        unitId: type,
        status: statusOf(order, now, admittedAt !== null),
        utcRedeemedAt: utcOrNull(admittedAt),
        contact: contactOf(guests[at]?.contact),
        ticket: ticketOf(order, admittedAt, {
          QRCODE: code,
          CODE128: code,
          PDF_URL: `${voucherUrl}/tickets/${id}/pdf`,
        }),
        ...additionsFor(byGuest.get(id), id),
        ...(asked.questions && questionAnswersOf(order, participant, 'ALL_CUSTOMER')),
      };
    }),
    ...additionsFor(whole),
    ...(asked.pickups && bookedPickupOf(order, contact)),
    ...(asked.questions && questionAnswersOf(order, order.participants[0], 'PRIMARY_CUSTOMER')),
  };
}

export async function bookingsOf(ctx: Context, rows: Order[], asked: Asked): Promise<object[]> {
  const bookings: object[] = [];
  for (const chunk of chunksOf(rows, READ_AT_ONCE))
    bookings.push(...(await Promise.all(chunk.map((row) => bookingOf(ctx, row, asked)))));
  return bookings;
}
