import { z } from 'zod';
import { cancelByPolicy } from '../../domain/changes/cancel.ts';
import { notAuthorized, type Permission } from '../../domain/context/actor.ts';
import type { Context } from '../../domain/context/context.ts';
import { confirmReservation } from '../../domain/octo/confirm-reservation.ts';
import { requireReservableTrip, reservableTrips } from '../../domain/octo/offering.ts';
import { listReservations, requireReservation } from '../../domain/octo/reservation.ts';
import { reserve } from '../../domain/octo/reserve.ts';
import { findSlots } from '../../domain/octo/slots.ts';
import { extendReservation, updateReservation } from '../../domain/octo/update-reservation.ts';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { availabilityOf, calendarOf } from './availability.ts';
import { bookingOf, bookingsOf } from './bookings.ts';
import { PRICING } from './pricing.ts';
import { productOf } from './products.ts';

/** `id` is from the path, `input` is the body or the query, and `priced` asks for prices. */
type Call = { id: string; input: unknown; priced: boolean };

/** The permission is for an ordinary key. A partner's needs `resell`. */
type Endpoint = [Permission, (ctx: Context, call: Call) => object | Promise<object>];

function onBooking(
  permission: Permission,
  step: (ctx: Context, uuid: string, input: unknown) => Promise<Order>,
): Endpoint {
  return [
    permission,
    async (ctx, { id, input, priced }) => bookingOf(ctx, await step(ctx, id, input), priced),
  ];
}

function confirmOnAccount(ctx: Context, uuid: string, input: unknown): Promise<Order> {
  if (ctx.actor.mustPayFirst) throw notAuthorized();
  return confirmReservation(ctx, uuid, input);
}

const cancellation = z.object({ reason: z.string().optional() });

export const ENDPOINTS: Record<string, Endpoint> = {
  'GET /capabilities': [
    'browse',
    () => [{ id: PRICING, revision: 1, required: false, dependencies: [], docs: null }],
  ],
  'GET /supplier': [
    'browse',
    ({ publicUrl, workspace: { id, name, email, address } }) => ({
      id,
      name,
      endpoint: `${publicUrl}/octo`,
      contact: { website: null, email, telephone: null, address },
    }),
  ],
  'GET /products': [
    'browse',
    async (ctx, { priced }) =>
      Promise.all((await reservableTrips(ctx)).map((trip) => productOf(ctx, trip, priced))),
  ],
  'GET /products/:id': [
    'browse',
    async (ctx, { id, priced }) => productOf(ctx, await requireReservableTrip(ctx, id), priced),
  ],
  'POST /availability': [
    'browse',
    async (ctx, { input, priced }) =>
      (await findSlots(ctx, input)).slots.map((slot) => availabilityOf(slot, priced)),
  ],
  'POST /availability/calendar': [
    'browse',
    async (ctx, { input, priced }) => {
      const { days, slots } = await findSlots(ctx, input);
      if (!days) throw invalid('localDateStart', 'is required.');
      return calendarOf(days, slots, priced);
    },
  ],
  'GET /bookings': [
    'viewOwnOrders',
    async (ctx, { input, priced }) => bookingsOf(ctx, await listReservations(ctx, input), priced),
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
};
