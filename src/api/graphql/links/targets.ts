// The records that an id can lead to, each with the permission that it takes to read one.

import type { ObjectRef } from '@pothos/core';
import { apiKeyById } from '../../../domain/accounts/api-keys.ts';
import type { NamedActor } from '../../../domain/accounts/find-actors.ts';
import { ACTOR_KINDS, actorById } from '../../../domain/accounts/find-actors.ts';
import { userById } from '../../../domain/accounts/find-users.ts';
import { departureById } from '../../../domain/catalog/find-departures.ts';
import { productById } from '../../../domain/catalog/plans.ts';
import { type RecordKind, type RecordOf, recordById } from '../../../domain/catalog/records.ts';
import type { TripView } from '../../../domain/catalog/trip-view.ts';
import { tripById, variantById } from '../../../domain/catalog/trip-view.ts';
import { maySeeTrip } from '../../../domain/catalog/visibility.ts';
import { clientById } from '../../../domain/clients/find-clients.ts';
import type { Permission } from '../../../domain/context/actor.ts';
import { may } from '../../../domain/context/actor.ts';
import type { Context } from '../../../domain/context/context.ts';
import { invoiceById } from '../../../domain/invoices/invoice.ts';
import { orderById, participantById } from '../../../domain/orders/find-orders.ts';
import { entryById } from '../../../domain/waiting-list/find-entries.ts';
import { dispatcherById } from '../../../messaging/dispatchers/dispatchers.ts';
import { segmentById } from '../../../messaging/segments/segments.ts';
import { ApiKey } from '../accounts/api-keys.ts';
import { User } from '../accounts/user.ts';
import { Departure } from '../catalog/departures.ts';
import { Brand, City, PaxType, Pool, Supplier, Tag, TaxRate } from '../catalog/library.ts';
import { PickupPlace } from '../catalog/pickups.ts';
import { Product, ProductGroup, Variant } from '../catalog/products.ts';
import { PromoCode } from '../catalog/promo-codes.ts';
import { Resource } from '../catalog/resources.ts';
import { SeatMap } from '../catalog/seat-maps.ts';
import { Trip } from '../catalog/trips.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Dispatcher } from '../messaging/dispatchers.ts';
import { Segment } from '../messaging/segments.ts';
import { Client } from '../orders/clients.ts';
import { Order, Participant } from '../orders/order.ts';
import { WaitingListEntry } from '../orders/waiting-list.ts';
import { Partner } from '../partners/accounts.ts';
import { Invoice } from '../payments/invoices.ts';

export interface Target {
  type: ObjectRef<SchemaTypes, unknown>;
  permission: Permission;
  /** Null for an id of another workspace. */
  read(ctx: Context, id: string): Promise<unknown>;
}

function target<T>(
  type: ObjectRef<SchemaTypes, T>,
  permission: Permission,
  read: (ctx: Context, id: string) => Promise<NoInfer<T> | null>,
): Target {
  return { type: type as Target['type'], permission, read };
}

function inCatalog<K extends RecordKind>(
  type: ObjectRef<SchemaTypes, RecordOf<K>>,
  kind: K,
): Target {
  return target(type, 'manageCatalog', recordById(kind));
}

/** Staff follow an order to any trip. Its buyer does not learn a hidden trip's days and prices. */
const isShown = (ctx: Context, trip: TripView): boolean =>
  may(ctx, 'viewOrders') || maySeeTrip(ctx, trip);

const ActorKind = builder.enumType('ActorKind', {
  description: 'REMOVED is a user whose account has been closed.',
  values: ACTOR_KINDS,
});

const Actor = builder.objectRef<NamedActor>('Actor').implement({
  description: 'Who did something.',
  fields: (t) => ({
    kind: t.expose('kind', { type: ActorKind, description: 'A user or a key.' }),
    ...columns(t, {
      name: ['String', "A key's or user's name or else, with viewEmails, address."],
    }),
  }),
});

export const TARGETS = {
  actor: target(Actor, 'viewOrders', actorById),
  apiKey: target(ApiKey, 'manageApiKeys', apiKeyById),
  brand: inCatalog(Brand, 'brand'),
  city: inCatalog(City, 'city'),
  client: target(Client, 'viewClients', clientById),
  departure: target(Departure, 'browse', async (ctx, id) => {
    const departure = await departureById(ctx, id);
    return departure && isShown(ctx, departure.trip) ? departure : null;
  }),
  dispatcher: target(Dispatcher, 'manageActions', dispatcherById),
  invoice: target(Invoice, 'manageInvoices', invoiceById),
  order: target(Order, 'viewOrders', orderById),
  participant: target(Participant, 'viewOrders', participantById),
  partner: inCatalog(Partner, 'partner'),
  paxType: inCatalog(PaxType, 'paxType'),
  pickupPlace: inCatalog(PickupPlace, 'pickupPlace'),
  pool: inCatalog(Pool, 'pool'),
  product: target(Product, 'manageCatalog', productById),
  productGroup: inCatalog(ProductGroup, 'productGroup'),
  promoCode: inCatalog(PromoCode, 'promoCode'),
  resource: target(Resource, 'viewOrders', recordById('resource')),
  seatMap: inCatalog(SeatMap, 'seatMap'),
  segment: target(Segment, 'manageActions', segmentById),
  supplier: inCatalog(Supplier, 'supplier'),
  tag: inCatalog(Tag, 'tag'),
  taxRate: inCatalog(TaxRate, 'taxRate'),
  trip: target(Trip, 'browse', async (ctx, id) => {
    const trip = await tripById(ctx, id);
    return trip && isShown(ctx, trip) ? trip : null;
  }),
  user: target(User, 'manageUsers', userById),
  variant: target(Variant, 'manageCatalog', variantById),
  waitingListEntry: target(WaitingListEntry, 'manageOrders', entryById),
};
