// Pick-up places: what a trip offers, and what an order has.

import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import {
  archivePickupPlace,
  createPickupPlace,
  pickupPlaceChanges,
  pickupPlaceInput,
  updatePickupPlace,
} from '../../../domain/catalog/pickups/places.ts';
import type { Pickup as Kept, Stop } from '../../../domain/catalog/pickups/stops.ts';
import {
  lacksPickup,
  pickupOf,
  pickupRequirement,
  ratesOfPlace,
  stopsOnOffer,
} from '../../../domain/catalog/pickups/stops.ts';
import type { TripView } from '../../../domain/catalog/trip-view.ts';
import type {
  Order as OrderRow,
  PickupPlace as PlaceRow,
} from '../../../platform/database/client.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Order } from '../orders/order.ts';
import { Rate } from './products.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from './record-operations.ts';
import { textFields } from './texts.ts';
import { Trip } from './trips.ts';

export const PickupPlace = builder.objectRef<PlaceRow>('PickupPlace').implement({
  description: 'Where guests are fetched. Any number of trips can share it.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description'),
    ...columns(t, {
      ...RECORD_COLUMNS,
      address: ['String!', 'Where it is.'],
      minutesBefore: ['Int!', 'How long before the departure, unless a trip says otherwise.'],
      taxRateId: ['ID', 'The tax on it.'],
    }),
    rates: t.field({
      type: [Rate],
      description: 'What it costs. With none, it is free.',
      resolve: ratesOfPlace,
    }),
  }),
});

export const TripPickup = builder.objectRef<Stop>('TripPickup').implement({
  description: 'A pick-up place as one trip has it.',
  fields: (t) => ({
    pickupPlaceId: t.exposeID('id', { description: 'What a selection names.' }),
    ...textFields(t, 'name', 'description'),
    ...columns(t, {
      address: ['String!', 'Where it is.'],
      minutesBefore: ['Int!', 'How long before the departure.'],
      ownMinutesBefore: ['Int', "The same, where the trip sets it. Null: it is the place's."],
    }),
  }),
});

export const Pickup = builder.objectRef<Kept & { at: Date }>('Pickup').implement({
  description:
    'Where and when a party is fetched. Until then, it follows the place and the departure.',
  fields: (t) => ({
    pickupPlaceId: t.exposeID('id', { description: 'The place.' }),
    ...columns(t, {
      name: ['String!', "The place's name."],
      address: ['String!', 'Where it is.'],
      description: ['String', 'Where exactly to wait.'],
      minutesBefore: ['Int!', 'How long before the departure.'],
      at: ['DateTime!', 'When.'],
    }),
  }),
});

export function tripPickupFields(
  t: ObjectFieldBuilder<SchemaTypes, TripView>,
): Record<string, FieldRef<SchemaTypes>> {
  return {
    pickups: t.field({
      type: [TripPickup],
      description: 'Where guests can be fetched, the earliest first.',
      resolve: stopsOnOffer,
    }),
    pickupRequirement: t.expose('pickupRequirement', {
      type: enumOf(pickupRequirement),
      description: 'Whether guests must be fetched.',
    }),
    ...columns(t, {
      pickupCutoffInMinutes: ['Int!', 'Guests choose or change a pick-up until this long before.'],
    }),
  };
}

export function orderPickupFields(
  t: ObjectFieldBuilder<SchemaTypes, OrderRow>,
): Record<string, FieldRef<SchemaTypes>> {
  return {
    pickup: t.field({
      type: Pickup,
      nullable: true,
      description: 'Where its party is fetched, in place of the meeting point.',
      resolve: pickupOf,
    }),
    lacksPickup: t.boolean({
      description: 'Whether its trip requires a pick-up, and none is chosen.',
      resolve: lacksPickup,
    }),
  };
}

builder.objectFields(Trip, tripPickupFields);
builder.objectFields(Order, orderPickupFields);

recordOperations('pickupPlace', PickupPlace, asStored)
  .list('pickupPlaces', 'The places at which guests are fetched.', 'manageCatalog')
  .create(pickupPlaceInput, createPickupPlace)
  .update(
    pickupPlaceChanges,
    updatePickupPlace,
    'Orders that have not left follow it in all but its price.',
  )
  .archive('It can no longer be chosen. Orders that have it keep it.', archivePickupPlace);
