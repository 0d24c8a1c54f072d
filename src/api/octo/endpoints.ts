import { z } from 'zod';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import { cancelByPolicy } from '../../domain/changes/cancel.ts';
import { notAuthorized, type Permission } from '../../domain/context/actor.ts';
import type { Context } from '../../domain/context/context.ts';
import { confirmReservation } from '../../domain/octo/confirm-reservation.ts';
import { requireReservableTrip, reservableTrips } from '../../domain/octo/offering.ts';
import { listReservations, requireReservation } from '../../domain/octo/reservation.ts';
import { reserve } from '../../domain/octo/reserve.ts';
import { findSlots } from '../../domain/octo/slots.ts';
import { extendReservation, updateReservation } from '../../domain/octo/update-reservation.ts';
import {
  listSubscriptions,
  requireSubscription,
  subscribe,
  unsubscribe,
  updateSubscription,
} from '../../messaging/resellers/subscriptions.ts';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { availabilityOf, calendarOf } from './availability.ts';
import { bookingOf, bookingsOf } from './bookings.ts';
import { type Asked, CAPABILITIES, idOf } from './capabilities.ts';
import { languageHeadersOf } from './content.ts';
import { productOf } from './products.ts';

interface Call {
  /** From the path. */
  id: string;
  /** The body, or the query. */
  input: unknown;
  asked: Asked;
  setHeaders(headers: Record<string, string>): void;
}

/** The permission is for an ordinary key. A partner's needs `resell`. */
type Endpoint = [Permission, (ctx: Context, call: Call) => object | Promise<object>];

function onBooking(
  permission: Permission,
  step: (ctx: Context, uuid: string, input: unknown) => Promise<Order>,
): Endpoint {
  return [
    permission,
    async (ctx, { id, input, asked }) => bookingOf(ctx, await step(ctx, id, input), asked),
  ];
}

/** A site's key is no reseller's: it gets nothing on account, and has no server to be called. */
function demandReseller({ actor }: Context): void {
  if (actor.mustPayFirst) throw notAuthorized();
}

function confirmOnAccount(ctx: Context, uuid: string, input: unknown): Promise<Order> {
  demandReseller(ctx);
  return confirmReservation(ctx, uuid, input);
}

function onSubscriptions(
  step: (ctx: Context, id: string, input: unknown) => Promise<object>,
): Endpoint {
  return [
    'createOrder',
    (ctx, { id, input }) => {
      demandReseller(ctx);
      return step(ctx, id, input);
    },
  ];
}

function productsOf(ctx: Context, trips: TripView[], call: Call): Promise<object[]> {
  if (call.asked.content) call.setHeaders(languageHeadersOf(ctx, trips));
  return Promise.all(trips.map((trip) => productOf(ctx, trip, call.asked)));
}

const cancellation = z.object({ reason: z.string().optional() });

export const ENDPOINTS: Record<string, Endpoint> = {
  'GET /capabilities': [
    'browse',
    () =>
      CAPABILITIES.map((it) => ({
        id: idOf(it),
        revision: 1,
        required: false,
        dependencies: [],
        docs: null,
      })),
  ],
  'GET /supplier': [
    'browse',
    ({ publicUrl, workspace: { id, name, email, address } }, { asked }) => ({
      id,
      name,
      endpoint: `${publicUrl}/octo`,
      contact: { website: null, email, telephone: null, address },
      ...(asked.content && { shortDescription: null, media: [] }),
    }),
  ],
  'GET /products': [
    'browse',
    async (ctx, call) => productsOf(ctx, await reservableTrips(ctx), call),
  ],
  'GET /products/:id': [
    'browse',
    async (ctx, call) => {
      const [product] = await productsOf(ctx, [await requireReservableTrip(ctx, call.id)], call);
      return product as object;
    },
  ],
  'POST /availability': [
    'browse',
    async (ctx, { input, asked }) =>
      (await findSlots(ctx, input)).slots.map((slot) => availabilityOf(slot, asked)),
  ],
  'POST /availability/calendar': [
    'browse',
    async (ctx, { input, asked }) => {
      const { days, slots } = await findSlots(ctx, input);
      if (!days) throw invalid('localDateStart', 'is required.');
      return calendarOf(days, slots, asked);
    },
  ],
  'GET /bookings': [
    'viewOwnOrders',
    async (ctx, { input, asked }) => bookingsOf(ctx, await listReservations(ctx, input), asked),
  ],
  'POST /bookings': onBooking('createOrder', (ctx, _, input) => reserve(ctx, input)),
  'GET /bookings/:id': onBooking('viewOwnOrders', requireReservation),
  'PATCH /bookings/:id': onBooking('createOrder', updateReservation),
  'POST /bookings/:id/confirm': onBooking('createOrder', confirmOnAccount),
  'POST /bookings/:id/extend': onBooking('createOrder', extendReservation),
  'POST /bookings/:id/cancel': onBooking('createOrder', async (ctx, uuid, input) => {
    await cancelByPolicy(ctx, (await requireReservation(ctx, uuid)).id, parse(cancellation, input));
    return requireReservation(ctx, uuid);
  }),
  'GET /notifications/subscriptions': onSubscriptions(listSubscriptions),
  'POST /notifications/subscriptions': onSubscriptions((ctx, _, input) => subscribe(ctx, input)),
  'GET /notifications/subscriptions/:id': onSubscriptions(requireSubscription),
  'PATCH /notifications/subscriptions/:id': onSubscriptions(updateSubscription),
  'DELETE /notifications/subscriptions/:id': onSubscriptions(unsubscribe),
};
