// A resource's own calendar. Its address is its only key, so it names no guest.

import { after, DAY } from '../../../platform/clock.ts';
import { isPublicToken } from '../../../platform/crypto.ts';
import type { Resource } from '../../../platform/database/client.ts';
import { may } from '../../context/actor.ts';
import type { Context, Services } from '../../context/context.ts';
import type { DepartureView } from '../find-departures.ts';
import { requireDeparture } from '../find-departures.ts';
import type { Span } from '../schedule.ts';

const KEPT_FOR = 30 * DAY;

export interface Shift extends Span {
  departure: DepartureView;
  travellers: number;
  /** The names of the others on it. */
  along: string[];
}

/** For who may change resources, and for the one whose calendar it is. */
export function calendarUrlOf(ctx: Context, { userId, feedToken }: Resource): string | null {
  const isOwn = userId !== null && userId === ctx.actor.id;
  return isOwn || may(ctx, 'manageCatalog') ? `${ctx.publicUrl}/calendars/${feedToken}.ics` : null;
}

/** Null once it is archived, or its user is no longer staff. */
export async function resourceByFeedToken(
  { db }: Services,
  feedToken: string,
): Promise<Resource | null> {
  const where = { feedToken, archivedAt: null };
  const resource = isPublicToken(feedToken) ? await db.resource.findUnique({ where }) : null;
  if (!resource?.userId) return resource;
  return (await db.user.count({ where: { id: resource.userId, roles: { isEmpty: false } } })) > 0
    ? resource
    : null;
}

export async function shiftsOf(ctx: Context, { id }: Resource): Promise<Shift[]> {
  const rows = await ctx.db.$queryRaw<(Omit<Shift, 'departure'> & { departureId: string })[]>`
    SELECT "departureId", "startsAt", "endsAt", places_taken("departureId") AS travellers, ARRAY(
      SELECT name FROM "ResourceUse" other JOIN "Resource" r ON r.id = other."resourceId"
      WHERE other."departureId" = own."departureId" AND r.id <> own."resourceId" ORDER BY r.id) AS along
    FROM "ResourceUse" own
    WHERE "resourceId" = ${id}::uuid AND "endsAt" > ${after(ctx.clock.now(), -KEPT_FOR)} ORDER BY "endsAt"`;
  return Promise.all(
    rows.map(async (row) => ({ ...row, departure: await requireDeparture(ctx, row.departureId) })),
  );
}
