import type { EventName } from '../../domain/events/names.ts';

const ORDER_CHANGES = [
  'ORDER_CONFIRMED',
  'ORDER_CANCELLED',
  'ORDER_REJECTED',
  'ORDER_UPDATED',
  'ORDER_RESCHEDULED',
] as const;

/** What a reseller can subscribe to through OCTO, and the events that may give rise to each. */
export const NOTIFICATION_EVENTS = {
  BOOKING_UPDATE: [
    ...ORDER_CHANGES,
    'TICKETS_ISSUED',
    'TICKET_CHECKED_IN',
    'TICKET_CHECK_IN_UNDONE',
  ],
  AVAILABILITY_UPDATE: [
    ...ORDER_CHANGES,
    'ORDER_DRAFTED',
    'ORDER_PENDING',
    'DEPARTURE_RESCHEDULED',
    'CATALOG_CHANGED',
  ],
  PRODUCT_UPDATE: ['CATALOG_CHANGED'],
} satisfies Record<string, EventName[]>;

export type NotificationType = keyof typeof NOTIFICATION_EVENTS;
