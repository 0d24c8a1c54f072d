// Who may see a trip. Who may buy it is a matter for the rules of an order.
import { z } from 'zod';
import { type Trip, TripVisibility } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { may, type Permission } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { tripById } from './trip-view.ts';

export const tripVisibility = z.enum(TripVisibility).meta({
  title: 'TripVisibility',
  description:
    'Guests and resellers find only a PUBLIC trip. All staff find and sell a STAFF_ONLY one. ' +
    'A DRAFT is not on sale, and only those who manage the catalogue find it.',
});

/** The condition that guests and resellers are offered a trip. */
export const ON_OFFER = { archivedAt: null, visibility: 'PUBLIC' } as const;

export function isOnOffer({ archivedAt, visibility }: Trip): boolean {
  return !archivedAt && visibility === 'PUBLIC';
}

/** Neither a site's key, a partner's nor an integration's has any of these. */
const OF_STAFF: readonly Permission[] = [
  'viewOrders',
  'manageOrders',
  'manageQuotations',
  'checkIn',
  'manageCatalog',
];

export function sellsAsStaff(ctx: Context): boolean {
  return OF_STAFF.some((permission) => may(ctx, permission));
}

export function visibleTo(ctx: Context): TripVisibility[] {
  if (may(ctx, 'manageCatalog')) return tripVisibility.options;
  return sellsAsStaff(ctx) ? ['PUBLIC', 'STAFF_ONLY'] : ['PUBLIC'];
}

/** Whether a look-up finds it. An archived trip is for those who manage the catalogue. */
export function maySeeTrip(ctx: Context, { archivedAt, visibility }: Trip): boolean {
  return archivedAt ? may(ctx, 'manageCatalog') : visibleTo(ctx).includes(visibility);
}

/** A selection on a trip that is hidden from the caller fails as one on no trip does. */
export async function demandVisible(ctx: Context, { tripId }: { tripId: string }): Promise<void> {
  const trip = await tripById(ctx, tripId);
  if (trip && !visibleTo(ctx).includes(trip.visibility)) throw notFound('selection.tripId', 'trip');
}
