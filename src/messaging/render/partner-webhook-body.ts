import type { BookingStatus } from '../../domain/partners/find-bookings.ts';
import type { Subject } from '../subject.ts';

/** From the event and not the order, which may have moved on. */
export const STATUS_AFTER: Record<string, (data: Record<string, unknown>) => BookingStatus> = {
  ORDER_CONFIRMED: () => 'PENDING',
  TICKETS_ISSUED: () => 'COMPLETED',
  ORDER_RESCHEDULED: ({ awaitsTickets }) => (awaitsTickets ? 'PENDING' : 'COMPLETED'),
  ORDER_CANCELLED: ({ failure }) => (failure ? 'FAILED' : 'CANCELLED'),
  ORDER_REJECTED: () => 'CANCELLED',
};

export function partnerWebhookBody({ cause, order }: Subject): string {
  return JSON.stringify({
    bookingId: order?.id,
    status: STATUS_AFTER[cause.name]?.(cause.data),
    eventTimestamp: cause.at,
    partnerReferenceId: order?.customerReference,
    startsAt: order?.startsAt,
  });
}
