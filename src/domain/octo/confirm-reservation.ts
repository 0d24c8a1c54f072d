import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { lacksPickup } from '../catalog/pickups/stops.ts';
import { requireTrip, type TripView } from '../catalog/trip-view.ts';
import { isPickupDue } from '../checkout/rules/pickup-rules.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { snapshotOf } from '../orders/order-snapshot.ts';
import { setStatus } from '../orders/status.ts';
import { ticketTimingOf } from '../orders/ticket-timing.ts';
import { openingEvents } from '../orders/write-order.ts';
import { issueTickets } from '../tickets/issue-tickets.ts';
import { TICKETED } from '../tickets/tickets.ts';
import { requiredFieldsOf } from '../workspaces/required-fields.ts';
import { contactInput, DETAILS_OF_GUESTS, type Guest } from './guests.ts';
import { partyOf } from './party.ts';
import { requireReservation } from './reservation.ts';
import { applyChanges, reservationChanges } from './update-reservation.ts';

const confirmation = reservationChanges.extend({ contact: contactInput });

const ASKED = { name: 'fullName', email: 'emailAddress', phone: 'phoneNumber' } as const;

type Asked = (typeof ASKED)[keyof typeof ASKED];

/** What the trip requires of each traveller, as far as a reseller can tell it. */
export function askedOfGuests({ workspace }: Context, trip: TripView): Asked[] {
  const { participant } = requiredFieldsOf(workspace, trip);
  return DETAILS_OF_GUESTS.filter((it) => participant[it]).map((it) => ASKED[it]);
}

function checkGuests(guests: Guest[], asked: Asked[]): void {
  if (!guests[0]?.contact?.fullName)
    throw invalid('contact.fullName', 'is required, or else firstName and lastName.');
  for (const [at, { contact }] of guests.entries()) {
    const lacking = asked.find((field) => !contact?.[field]);
    if (lacking) throw invalid(`unitItems[${at}].contact.${lacking}`, 'is required on this trip.');
  }
}

/** On account, with the tickets that are due. A repeat changes nothing. */
export async function confirmReservation(
  ctx: Context,
  uuid: string,
  input: unknown,
): Promise<Order> {
  const { id: orderId } = await requireReservation(ctx, uuid);
  const changes = parse(confirmation, input);

  async function confirm(tx: Context, locked: Order): Promise<Order> {
    if (TICKETED.includes(locked.status)) return locked;
    const held = await applyChanges(tx, locked, changes);
    const snapshot = await snapshotOf(tx, held);
    checkGuests(
      partyOf(snapshot).guests,
      askedOfGuests(tx, await requireTrip(tx, held.tripId ?? '')),
    );

    const now = tx.clock.now();
    if (lacksPickup(held) && isPickupDue(await requireDeparture(tx, held.departureId ?? ''), now))
      throw invalid('pickupPointId', 'is required on this trip.');
    // What a product promises at once comes at once in the sandbox too.
    const live = ticketTimingOf({ ...held, sandbox: false }, snapshot.bookings, now);
    const isInstant = live.ticketsDueAt?.getTime() === now.getTime();
    const columns = isInstant ? live : ticketTimingOf(held, snapshot.bookings, now);
    const together = openingEvents(held.origin, 'CONFIRMED');
    const order = await setStatus(tx, held, 'CONFIRMED', { columns, together });
    return order.ticketsDueAt && order.ticketsDueAt <= now ? issueTickets(tx, orderId) : order;
  }
  return withOrder(ctx, orderId, confirm);
}
