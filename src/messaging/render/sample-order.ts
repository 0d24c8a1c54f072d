import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { addDays, dayIn, instantOf } from '../../platform/calendar.ts';
import { after, HOUR } from '../../platform/clock.ts';
import type { Participant, Workspace } from '../../platform/database/client.ts';
import { exponentOf } from '../../platform/money.ts';

const ID = '00000000-0000-4000-8000-000000000000';

function participant(name: string, position: number): Participant {
  const unknown = {
    email: null,
    phone: null,
    gender: null,
    nationality: null,
    address: null,
    dateOfBirth: null,
  };
  const passport = { passportNumber: null, passportCountry: null, passportExpiresOn: null };
  return { id: ID, orderId: ID, position, type: 'ADULT', name, ...unknown, ...passport };
}

/** An order for previews: two adults, a month from now, with the deposit paid. It is not stored. */
export function sampleOrder(
  { id: workspaceId, currency, timeZone }: Workspace,
  now: Date,
): OrderSnapshot {
  const unitPrice = 750n * 10n ** BigInt(Math.max(exponentOf(currency), 1));
  const total = 2n * unitPrice;
  const day = addDays(dayIn(timeZone, now), 30);
  const startsAt = instantOf(`${day}T09:00`, timeZone);
  const booking = {
    id: ID,
    orderId: ID,
    position: 0,
    participantIds: [],
    places: 2,
    seats: [],
    productId: ID,
    productName: 'Guided walk',
    variantId: ID,
    variantName: 'Standard',
    charges: [
      {
        kind: 'PERSON',
        label: 'Adult',
        paxType: 'ADULT',
        quantity: 2,
        unitPrice: String(unitPrice),
      },
    ],
    subtotal: total,
    discount: 0n,
    taxName: null,
    taxRate: 0,
    taxIncluded: true,
    tax: 0n,
    total,
  };
  return {
    id: ID,
    workspaceId,
    sandbox: false,
    code: 'K7QM-3XFD',
    publicToken: 'sample',
    status: 'CONFIRMED',
    origin: 'STOREFRONT',
    apiKeyId: null,
    clientId: ID,
    contact: {
      firstName: 'Anna',
      lastName: 'Jónsdóttir',
      email: 'anna@example.com',
      phone: '+354 611 1234',
    },
    tripId: ID,
    tripName: 'Glacier walk',
    brand: null,
    meetingPoint: 'The car park at Sólheimajökull',
    departureId: ID,
    timeZone,
    startsAt,
    endsAt: after(startsAt, 3 * HOUR),
    startingOn: day,
    endingOn: day,
    duration: null,
    currency,
    discount: 0n,
    tax: 0n,
    total,
    paid: total / 5n,
    fullyPaidAt: null,
    paymentIntention: 'PAY_DEPOSIT',
    depositAmount: total / 5n,
    balanceDueOn: addDays(day, -14),
    promoCodeId: null,
    promoCode: null,
    conflicts: [],
    externalReferences: [],
    cancelReason: null,
    idempotencyKey: null,
    inputHash: null,
    createdAt: now,
    bookings: [booking],
    participants: ['Anna Jónsdóttir', 'Jón Einarsson'].map(participant),
  };
}
