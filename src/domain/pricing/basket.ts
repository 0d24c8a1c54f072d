import { dayIn } from '../../platform/calendar.ts';
import { chooseDeparture } from '../catalog/choose-departure.ts';
import { promoCodeNamed } from '../catalog/promo-codes.ts';
import { paxTypesOf, requireTrip } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { travellersOf } from './party.ts';
import type { Basket } from './price.ts';
import type { Selection } from './selection.ts';

/** The day from which early rates are counted. */
export function bookingDayOf({ workspace, clock }: Context): string {
  return dayIn(workspace.timeZone, clock.now());
}

/** Reads what pricing needs to know about a selection. */
export async function basketOf(ctx: Context, selection: Selection): Promise<Basket> {
  const { workspace } = ctx;
  const party = travellersOf(selection.pax, await paxTypesOf(ctx), 'selection.pax');
  const trip = await requireTrip(ctx, selection.tripId, 'selection.tripId');
  const departure = await chooseDeparture(ctx, trip, selection, 'selection.');
  const promo = selection.promoCode ? await promoCodeNamed(ctx, selection.promoCode) : null;
  const today = bookingDayOf(ctx);
  return { workspace, departure, selection, party, promo, today };
}
