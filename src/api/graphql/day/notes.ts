import { departureById } from '../../../domain/catalog/find-departures.ts';
import { clientById } from '../../../domain/clients/find-clients.ts';
import {
  findNote,
  notesOnClient,
  notesOnDeparture,
  notesOnOrder,
} from '../../../domain/notes/find-notes.ts';
import {
  addNote,
  deleteNote,
  noteChanges,
  noteInput,
  updateNote,
} from '../../../domain/notes/write-notes.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import { shownText } from '../../../domain/orders/hidden-emails.ts';
import type * as Row from '../../../platform/database/client.ts';
import { Departure } from '../catalog/departures.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Client } from '../orders/clients.ts';
import { Order } from '../orders/order.ts';

export const Note = builder.objectRef<Row.Note>('Note').implement({
  description: 'What staff write for each other. No guest or reseller sees it.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The note's id."],
      forGuides: ['Boolean!', 'False: only the office reads it.'],
      actorId: ['ID', 'The user or API key that wrote it.'],
      createdAt: ['DateTime!', 'When it was written.'],
      editedAt: ['DateTime', 'When it was last changed.'],
      orderId: ['ID', 'The order that it is on.'],
      clientId: ['ID', 'Or the client.'],
      departureId: ['ID', 'Or the departure.'],
    }),
    text: t.string({
      description: 'Plain text. Without viewEmails, its addresses and links are hidden.',
      resolve: ({ text }, _, ctx) => shownText(ctx, text),
    }),
    order: t.field({
      type: Order,
      nullable: true,
      description: 'The order that it is on.',
      permission: 'viewOrders',
      resolve: ({ orderId }, _, ctx) => (orderId ? orderById(ctx, orderId) : null),
    }),
    client: t.field({
      type: Client,
      nullable: true,
      description: 'Or the client.',
      permission: 'viewClients',
      resolve: ({ clientId }, _, ctx) => (clientId ? clientById(ctx, clientId) : null),
    }),
    departure: t.field({
      type: Departure,
      nullable: true,
      description: 'Or the departure.',
      resolve: ({ departureId }, _, ctx) => (departureId ? departureById(ctx, departureId) : null),
    }),
  }),
});

const SUBJECTS = [
  [Order, 'viewOrders', notesOnOrder],
  [Client, 'viewClients', notesOnClient],
  [Departure, 'viewOrders', notesOnDeparture],
] as const;

for (const [type, permission, notesOn] of SUBJECTS) {
  builder.objectField(type as typeof Order, 'notes', (t) =>
    t.field({
      type: [Note],
      nullable: true,
      description: 'For staff: the internal notes that they may read, oldest first.',
      permission,
      resolve: ({ id }, _, ctx) => notesOn(ctx, id),
    }),
  );
}

builder.queryField('note', (t) =>
  t.field({
    type: Note,
    nullable: true,
    description: 'One internal note.',
    permission: 'viewOrders',
    args: { id: idArg(t, 'The note.') },
    resolve: (_, { id }, ctx) => findNote(ctx, id),
  }),
);

mutationsOf(Note, 'viewOrders')
  .withInput(
    'addNote',
    'Writes a note. It also takes `manageOrders` or `checkIn`, or on a client `manageClients`.',
    noteInput,
    addNote,
  )
  .withBoth(
    'updateNote',
    'Changes a note. A guide changes only their own.',
    'note',
    noteChanges,
    updateNote,
  )
  .withId('deleteNote', 'Deletes a note. A guide deletes only their own.', 'note', deleteNote);
