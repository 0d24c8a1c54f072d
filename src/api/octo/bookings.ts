// A booking is an order, and a unit item one of its participants.
import { requireDeparture } from '../../domain/catalog/find-departures.ts';
import { faresByType } from '../../domain/checkout/plan-totals.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Fare, Gross } from '../../domain/octo/fares.ts';
import { contactAndNotesOf, type GuestContact } from '../../domain/octo/guests.ts';
import { reservedOf } from '../../domain/octo/reservation.ts';
import { slotOn } from '../../domain/octo/slots.ts';
import { guestsOf } from '../../domain/octo/update-reservation.ts';
import { chargesOf, type OrderSnapshot, snapshotOf } from '../../domain/orders/order-snapshot.ts';
import { cancellationPolicyOf } from '../../domain/orders/policies.ts';
import { hasExpired } from '../../domain/orders/status.ts';
import { timelineOf } from '../../domain/orders/timeline.ts';
import { hasTickets, ticketCodeOf, voucherUrlOf } from '../../domain/tickets/tickets.ts';
import type { Order } from '../../platform/database/client.ts';
import { chunksOf } from '../../platform/lists.ts';
import { allocate } from '../../platform/money.ts';
import { availabilityOf, utc } from './availability.ts';
import { pricingOf } from './pricing.ts';
import { DELIVERY_METHODS } from './products.ts';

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

/** The booking's, and then each participant's share of it. */
function faresOf(order: OrderSnapshot): [Fare, ...Fare[]] {
  const { retail, reservation } = reservedOf(order);
  function shared(whole: Gross, fares: Record<string, string>): Gross[] {
    const own = order.participants.map(({ type }) => BigInt(fares[type] ?? 0));
    const weights = own.some((it) => it > 0n) ? own : own.map(() => 1n);
    const taxes = allocate(whole.tax, weights);
    return allocate(whole.total, weights).map((total, at) => ({ total, tax: taxes[at] ?? 0n }));
  }
  const charged = shared(order, faresByType(order.bookings.flatMap(chargesOf)));
  const common = { currency: order.currency, taxName: order.bookings[0]?.taxName };
  if (!order.partnerId)
    return [{ ...common, retail: order }, ...charged.map((it) => ({ ...common, retail: it }))];
  const listed = { total: BigInt(retail), tax: BigInt(reservation.retailTax) };
  return [
    { ...common, retail: listed, net: order },
    ...shared(listed, reservation.retailFares).map((it, at) => ({
      ...common,
      retail: it,
      net: charged[at],
    })),
  ];
}

function refundOf({ cancellationFee, total }: Order): string {
  if (cancellationFee === 0n) return 'FULL';
  return cancellationFee < total ? 'PARTIAL' : 'NONE';
}

async function availabilityFor(ctx: Context, order: OrderSnapshot): Promise<object | null> {
  const departure = await requireDeparture(ctx, order.departureId ?? '');
  const { trip } = departure;
  const product = trip.products.find(({ id }) => id === order.bookings[0]?.productId);
  const variant = product?.variants.find(({ id }) => id === order.bookings[0]?.variantId);
  if (!product || !variant) return null;
  return availabilityOf(
    await slotOn(ctx, { trip, product, variant }, departure, { currency: order.currency }),
    false,
  );
}

export async function bookingOf(ctx: Context, row: Order, priced: boolean): Promise<object> {
  const [order, timeline] = await Promise.all([snapshotOf(ctx, row), timelineOf(ctx, row.id)]);
  const now = ctx.clock.now();
  const when = (name: string): Date | undefined => timeline.find((it) => it.name === name)?.at;
  const updatedAt =
    timeline.findLast(({ name }) => !name.startsWith('DELIVERY_'))?.at ?? order.createdAt;
  const redeemedAt =
    order.participants
      .flatMap((it) => it.admittedAt ?? [])
      .toSorted((a, b) => Number(a) - Number(b))[0] ?? null;
  const status = statusOf(order, now, redeemedAt !== null);
  const { contact, notes = null } = contactAndNotesOf(order.participants[0]);
  const [fare, ...shares] = faresOf(order);
  const guests = guestsOf(order);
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
    optionId: order.bookings[0]?.variantId,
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
    availability: await availabilityFor(ctx, order),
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
        ...(priced && { pricing: shares[at] && pricingOf(shares[at]) }),
      };
    }),
    ...(priced && { pricing: pricingOf(fare) }),
  };
}

export async function bookingsOf(ctx: Context, rows: Order[], priced: boolean): Promise<object[]> {
  const bookings: object[] = [];
  for (const chunk of chunksOf(rows, READ_AT_ONCE))
    bookings.push(...(await Promise.all(chunk.map((row) => bookingOf(ctx, row, priced)))));
  return bookings;
}
