// The feed to which a guide's calendar subscribes.

import type { Hono } from 'hono';
import { resourceByFeedToken, shiftsOf } from '../../domain/catalog/resources/calendar.ts';
import type { Services } from '../../domain/context/context.ts';
import { timeOf } from '../../platform/calendar.ts';
import { HOUR, SECOND } from '../../platform/clock.ts';
import { servicesFor } from '../http/trace.ts';
import { missingPage } from './layout.ts';
import { visitorIn, visitorRoutes } from './visitor.ts';

export function calendarRoutes(services: Services): Hono {
  return visitorRoutes(services).get('/:file', async (c) => {
    const resource = await resourceByFeedToken(services, c.req.param('file').replace(/\.ics$/, ''));
    if (!resource) return missingPage(c);
    const ctx = await visitorIn(servicesFor(services, c), resource);
    const { ICalCalendar } = await import('ical-generator');
    const calendar = new ICalCalendar({
      prodId: { company: 'Waypost', product: 'Waypost' },
      name: `${resource.name} (${ctx.workspace.name})`,
      ttl: HOUR / SECOND,
    });
    for (const { departure, startsAt, endsAt, travellers, along } of await shiftsOf(
      ctx,
      resource,
    )) {
      const { trip, localStartsAt } = departure;
      calendar.createEvent({
        id: `${departure.id}-${resource.id}`,
        stamp: ctx.clock.now(),
        start: startsAt,
        end: endsAt,
        summary: `${timeOf(localStartsAt)} ${trip.name} (${travellers})`,
        description: along.join('\n'),
        location: trip.meetingPoint,
      });
    }
    const headers = { 'content-type': 'text/calendar; charset=utf-8', 'cache-control': 'no-store' };
    return c.body(calendar.toString(), 200, headers);
  });
}
