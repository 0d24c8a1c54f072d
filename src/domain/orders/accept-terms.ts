// An order keeps which terms were accepted, by whom and when. One that has none stands all the same.

import { z } from 'zod';
import type { Order, Trip } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { id, parse, personal } from '../../platform/input.ts';
import type { Agreement } from '../catalog/agreements.ts';
import { agreementOn, agreementVersion, demandPresentVersion } from '../catalog/agreements.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { tripById } from '../catalog/trip-view.ts';
import type { Contact } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from './locks.ts';
import type { OrderRequest } from './order-input.ts';
import { contactOf } from './order-snapshot.ts';
import { hasExpired, OPEN } from './status.ts';

type Acceptance = Pick<Order, 'termsVersion' | 'termsAcceptedBy' | 'termsAcceptedAt'>;
export type OrderStanding = Pick<Order, 'tripId' | 'status' | 'endsAt' | 'expired' | 'expiresAt'>;

export const termsAcceptance = z
  .object({
    orderId: id.describe('The order.'),
    version: agreementVersion.describe('That of the `termsToAccept` that were shown.'),
    name: personal().optional().describe("Who accepts them. Default: the order's contact."),
  })
  .meta({ title: 'AcceptTermsInput' });

const nameOfContact = ({ firstName, lastName }: Contact): string => `${firstName} ${lastName}`;

/** What a new order keeps of the terms that came with it. */
export function acceptanceWithSale(
  ctx: Context,
  trip: Trip,
  { acceptedTermsVersion: version, client }: OrderRequest,
): Acceptance | undefined {
  if (!version) return undefined;
  demandPresentVersion(ctx, trip, {
    kind: 'termsAndConditions',
    version,
    field: 'acceptedTermsVersion',
  });
  return {
    termsVersion: version,
    termsAcceptedBy: nameOfContact(client),
    termsAcceptedAt: ctx.clock.now(),
  };
}

/** The trip of an order that stands and has not ended. Only then is there anything to agree to. */
export async function tripAheadOf(ctx: Context, order: OrderStanding): Promise<TripView | null> {
  const { tripId, status, endsAt } = order;
  const now = ctx.clock.now();
  const stands = (status === 'DRAFT' || OPEN.includes(status)) && !hasExpired(order, now);
  return tripId && stands && endsAt && endsAt > now ? tripById(ctx, tripId) : null;
}

export async function demandTripAhead(
  ctx: Context,
  order: Order,
  field: string,
): Promise<TripView> {
  const trip = await tripAheadOf(ctx, order);
  if (trip) return trip;
  const message =
    'This order is not for a trip that is still to be made, or can no longer be changed.';
  throw new WaypostError('INVALID_STATUS', message, { field, status: order.status });
}

/** Null once some are accepted, and where there are none. */
export async function termsToAccept(
  ctx: Context,
  order: OrderStanding & Acceptance,
): Promise<Agreement | null> {
  const trip = order.termsVersion ? null : await tripAheadOf(ctx, order);
  return trip && agreementOn(ctx, trip, 'termsAndConditions');
}

/** The first acceptance stands, so it is safe to repeat. */
export function acceptTerms(ctx: Context, input: z.input<typeof termsAcceptance>): Promise<Order> {
  const { orderId, version, name } = parse(termsAcceptance, input);
  async function accept(tx: Context, order: Order): Promise<Order> {
    if (order.termsVersion) return order;
    const trip = await demandTripAhead(tx, order, 'orderId');
    demandPresentVersion(tx, trip, { kind: 'termsAndConditions', version, field: 'version' });
    await emit(tx, 'ORDER_UPDATED', { orderId, change: 'terms.accepted', version });
    const data = {
      termsVersion: version,
      termsAcceptedBy: name ?? nameOfContact(contactOf(order)),
      termsAcceptedAt: tx.clock.now(),
    };
    return tx.db.order.update({ where: { id: orderId }, data });
  }
  return withOrder(ctx, orderId, accept, { field: 'orderId' });
}
