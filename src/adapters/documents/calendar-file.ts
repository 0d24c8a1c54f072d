import { ICalCalendar, ICalEventStatus } from 'ical-generator';
import { isFetched, lacksPickup, pickupOf } from '../../domain/catalog/pickups/stops.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { isVoid } from '../../domain/orders/status.ts';
import { TICKETED } from '../../domain/tickets/tickets.ts';
import { writePlace } from '../../messaging/templates/meeting-facts.ts';
import type { Document } from '../../messaging/transport.ts';
import { after, HOUR, MINUTE, SECOND } from '../../platform/clock.ts';
import { writeDeparture } from '../../platform/languages/write.ts';

function statusOf(order: OrderSnapshot): ICalEventStatus {
  if (isVoid(order)) return ICalEventStatus.CANCELLED;
  return TICKETED.includes(order.status) ? ICalEventStatus.CONFIRMED : ICalEventStatus.TENTATIVE;
}

/** The trip as a calendar entry. A later file for the same order replaces it. */
export const calendarFile: Document = async ({ order, workspace, orderUrl, words, now }) => {
  // One that ran out unpaid was never in a calendar.
  if (!order?.startsAt || !order.endsAt || order.expired) return [];
  // A trip of unknown length is stored as lasting a minute.
  const hasLength = order.endsAt > after(order.startsAt, MINUTE);
  const pickup = pickupOf(order);
  const notes = [
    pickup?.description,
    pickup && `${words.departure}: ${writeDeparture(words, order.startsAt, order.timeZone)}`,
    lacksPickup(order) && words.pickupMissing,
    `${words.orderCode}: ${order.code}`,
    orderUrl,
  ];
  const meetingPoint = isFetched(order) ? null : order.meetingPoint;
  const calendar = new ICalCalendar({ prodId: { company: 'Waypost', product: 'Waypost' } });
  calendar.createEvent({
    id: order.id,
    sequence: Math.max(0, Math.floor((now.getTime() - order.createdAt.getTime()) / SECOND)),
    stamp: now,
    start: pickup?.at ?? order.startsAt,
    end: hasLength ? order.endsAt : after(order.startsAt, HOUR),
    summary: `${order.tripName} (${workspace.name})`,
    description: notes.filter(Boolean).join('\n'),
    location: pickup ? writePlace(pickup) : meetingPoint,
    url: orderUrl,
    status: statusOf(order),
  });
  const content = Buffer.from(calendar.toString());
  return [{ filename: `${order.code}.ics`, contentType: 'text/calendar; charset=utf-8', content }];
};
