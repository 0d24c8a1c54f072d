// The one statement that places an order: all of it, or none. `place_order` is in the migrations.

import type { Booking, Client, Order, Participant } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import type { ChosenResources } from '../catalog/resources/take-resources.ts';
import { consentDocument } from '../clients/marketing-consent.ts';
import type { Context } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import { announceEvents, eventRow } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import type { Claim } from '../inventory/claims.ts';
import type { SeatClaim } from '../inventory/seats.ts';
import { contactOf } from './order-snapshot.ts';
import { isReservation } from './status.ts';

export interface OrderRows {
  order: Order;
  participants: Participant[];
  bookings: Booking[];
}

export interface Placement extends OrderRows {
  claims: Claim[];
  seats: SeatClaim[];
  resources?: ChosenResources;
  /** An event that the caller will emit, whose actions compete with those of the order's own. */
  alongWith?: EventName;
  eventData?: EventData;
  /** Nobody has looked at the waiting list. */
  isUnchecked?: boolean;
  /** The client has agreed to marketing with this order. */
  marketingConsent?: boolean;
}

/** The client that a new order makes, unless its address is known. */
export function clientRowOf(order: Order): Partial<Client> {
  const { clientId: id, workspaceId, sandbox, createdAt } = order;
  const contact = contactOf(order);
  return { ...contact, id, workspaceId, sandbox, email: contact.email.toLowerCase(), createdAt };
}

/** A draft counts as created only when it is checked out. */
export function openingEvents(origin: Order['origin'], status: Order['status']): EventName[] {
  if (status === 'DRAFT') return ['ORDER_DRAFTED'];
  return [
    origin === 'STAFF' ? 'ORDER_CREATED_INTERNALLY' : 'ORDER_CREATED_EXTERNALLY',
    status === 'PENDING' ? 'ORDER_PENDING' : 'ORDER_CONFIRMED',
  ];
}

/**
 * Refuses with STALE_CATALOG, REPEAT, CODE_TAKEN, PROMO_CODE_USED_UP, SOLD_OUT, SEAT_TAKEN,
 * STALE_RESOURCES or WAITED_FOR.
 */
export async function writeOrder(ctx: Context, placement: Placement): Promise<Order> {
  const { id: orderId, clientId, status, origin } = placement.order;
  // A reservation counts as created only when it is confirmed.
  const names = openingEvents(origin, isReservation(placement.order) ? 'DRAFT' : status);
  const together = names.concat(placement.alongWith ?? []);
  const document = toJson({
    ...placement,
    catalogVersion: ctx.workspace.catalogVersion,
    client: clientRowOf(placement.order),
    newClientEvents: [eventRow(ctx, 'CLIENT_CREATED', { clientId, orderId })],
    events: names.map((name) =>
      eventRow(ctx, name, { ...placement.eventData, orderId, status, together }),
    ),
  });
  const consent =
    placement.marketingConsent && consentDocument(ctx, { agreed: true, source: 'ORDER', orderId });
  const [placed] = await (consent
    ? ctx.db.$queryRaw<{ clientId: string }[]>`
        SELECT record_consent(place_order(with_present_client(${document}::jsonb)), ${consent}::jsonb)
          AS "clientId"`
    : ctx.db.$queryRaw<{ clientId: string }[]>`
        SELECT place_order(with_present_client(${document}::jsonb)) AS "clientId"`);
  announceEvents(ctx);
  return { ...placement.order, ...placed };
}
