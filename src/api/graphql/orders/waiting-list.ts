import { requireDeparture } from '../../../domain/catalog/find-departures.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import { paymentIntention } from '../../../domain/orders/order-input.ts';
import { contactOf } from '../../../domain/orders/order-snapshot.ts';
import { leaveWaitingList, removeEntry } from '../../../domain/waiting-list/end-entries.ts';
import {
  entryUrlOf,
  listEntries,
  positionOf,
  WAITING_SORTS,
  waitingFilter,
  waitingStatus,
} from '../../../domain/waiting-list/find-entries.ts';
import { joinInput, joinWaitingList } from '../../../domain/waiting-list/join.ts';
import type { WaitingEntry } from '../../../platform/database/client.ts';
import { Departure } from '../catalog/departures.ts';
import { languageField } from '../catalog/texts.ts';
import { filterArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { enumOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Contact, Order } from './order.ts';

const WaitingStatus = enumOf(waitingStatus);

export const WaitingListEntry = builder
  .objectRef<WaitingEntry & { token?: string }>('WaitingListEntry')
  .implement({
    description: 'A party in line for a sold-out departure.',
    fields: (t) => ({
      ...columns(t, {
        id: ['ID!', "The entry's id."],
        places: ['Int!', 'How many places the party needs.'],
        token: ['String', 'For `leaveWaitingList`. Shown only to whoever joins.'],
        createdAt: ['DateTime!', 'When it joined.'],
      }),
      language: languageField(t),
      status: t.expose('status', { type: WaitingStatus, description: 'Where it stands.' }),
      position: t.int({
        nullable: true,
        description: 'Its place in line, from 1. Null once it waits no more.',
        resolve: (entry, _, ctx) => positionOf(ctx, entry),
      }),
      contact: t.field({ type: Contact, description: 'Who waits.', resolve: contactOf }),
      selection: t.expose('selection', { type: 'JSON', description: 'As a `SelectionInput`.' }),
      participants: t.expose('participants', {
        type: 'JSON',
        nullable: true,
        description: 'While it waits: as a list of `ParticipantInput`. It takes viewPassports.',
        permission: 'viewPassports',
      }),
      paymentIntention: t.expose('paymentIntention', {
        type: enumOf(paymentIntention),
        description: 'How its offer is to be paid.',
      }),
      departure: t.field({
        type: Departure,
        description: 'What it waits for.',
        resolve: ({ departureId }, _, ctx) => requireDeparture(ctx, departureId),
      }),
      order: t.field({
        type: Order,
        nullable: true,
        description: 'Its offer, whose status tells what became of that.',
        permission: 'viewOrders',
        resolve: ({ orderId }, _, ctx) => (orderId ? orderById(ctx, orderId) : null),
      }),
      publicUrl: t.string({
        description: 'The page on which the customer sees their place in line, and can leave.',
        resolve: (entry, _, ctx) => entryUrlOf(ctx, entry),
      }),
    }),
  });

const EntryConnection = connectionOf(WaitingListEntry);

builder.queryField('waitingList', (t) =>
  t.field({
    type: EntryConnection,
    description: "The workspace's entries on waiting lists, in the order in which they joined.",
    permission: 'manageOrders',
    args: { filter: filterArg(t, waitingFilter), sort: sortArg(t, WAITING_SORTS), ...pageArgs(t) },
    resolve: (_, { filter, ...page }, ctx) => listEntries(ctx, filter ?? {}, page),
  }),
);

mutationsOf(WaitingListEntry, 'createOrder').withInput(
  'joinWaitingList',
  'Puts a party in line for a departure that has no room for it.',
  joinInput,
  async (ctx, input) => {
    const entry = await joinWaitingList(ctx, input);
    return { ...entry, token: entry.publicToken };
  },
);

mutationsOf(WaitingListEntry, 'manageOrders').withId(
  'removeWaitingListEntry',
  'Takes a party off the waiting list. It is safe to repeat.',
  'entry',
  removeEntry,
);

builder.mutationField('leaveWaitingList', (t) =>
  t.field({
    type: WaitingListEntry,
    description: 'Gives up a place in line. It is safe to repeat.',
    permission: 'createOrder',
    args: { token: t.arg.string({ required: true, description: "The entry's `token`." }) },
    resolve: (_, { token }, ctx) => leaveWaitingList(ctx, token),
  }),
);
