import { after, MINUTE } from '../../platform/clock.ts';
import type { Booking, Order } from '../../platform/database/client.ts';
import { termsOf } from '../catalog/variant-terms.ts';

/** A partner's booking is PENDING first, so even its instant tickets are issued by the job. */
export function ticketTimingOf(
  { partnerId, sandbox }: Order,
  bookings: readonly Pick<Booking, 'terms'>[],
  now: Date,
): Pick<Order, 'awaitsTickets' | 'ticketsDueAt'> {
  const terms = bookings.map(termsOf);
  const delays = terms.map((it) =>
    it.instantConfirmation ? 0 : (it.ticketDelayMinutes ?? Infinity),
  );
  const awaitsTickets = partnerId !== null || terms.some((it) => !it.instantConfirmation);
  const rehearsed = terms.every((it) => it.completesInSandbox) ? 0 : Infinity;
  const delay = sandbox && partnerId ? rehearsed : Math.max(0, ...delays);
  return {
    awaitsTickets,
    ticketsDueAt: awaitsTickets && delay < Infinity ? after(now, delay * MINUTE) : null,
  };
}
