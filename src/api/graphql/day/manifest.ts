import { text } from 'node:stream/consumers';
import { manifestToExport } from '../../../domain/day/export-manifest.ts';
import {
  type Count,
  type Manifest as Listed,
  type ManifestGuest,
  type ManifestParty,
  type ManifestTotals,
  manifestOf,
} from '../../../domain/day/manifest.ts';
import type { ManifestStop } from '../../../domain/day/pickup-list.ts';
import { orderStatus, requireOrder } from '../../../domain/orders/find-orders.ts';
import { Departure } from '../catalog/departures.ts';
import { Pickup } from '../catalog/pickups.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Money } from '../core/money.ts';
import { Order } from '../orders/order.ts';
import { HEADS, OWED } from './departures.ts';
import { Note } from './notes.ts';

const OrderStatus = enumOf(orderStatus);

const Answer = builder.objectRef<ManifestGuest['answers'][number]>('ManifestAnswer').implement({
  description: "A guest's answer, with its question.",
  fields: (t) =>
    columns(t, {
      question: ['String!', 'As it was asked.'],
      value: ['String!', 'The answer, as text.'],
    }),
});

export const ListedGuest = builder.objectRef<ManifestGuest>('ManifestGuest').implement({
  description: 'One traveller on a manifest.',
  fields: (t) => ({
    ...columns(t, {
      participantId: ['ID!', 'By which they are checked in.'],
      name: ['String', 'The full name.'],
      paxType: ['String!', "The pax type's code."],
      phone: ['String', 'Their own number.'],
      products: ['[String!]!', 'What they have booked.'],
      seats: ['[String!]!', 'Their seats.'],
      needsWaiver: ['Boolean!', "Whether they have yet to sign the trip's waiver."],
      missingAnswers: ['[String!]!', 'The required questions that they have not answered.'],
      remarks: ['[String!]!', 'What their reseller wrote of them, or of the booking.'],
      admittedAt: ['DateTime', 'When they were checked in.'],
      noShowAt: ['DateTime', 'When they were marked as not having come.'],
    }),
    answers: t.expose('answers', { type: [Answer], description: 'To the input fields.' }),
  }),
});

const Party = builder.objectRef<ManifestParty>('ManifestParty').implement({
  description: 'One order on a manifest.',
  fields: (t) => ({
    ...columns(t, {
      orderId: ['ID!', 'Its order.'],
      code: ['String!', "The order's code."],
      name: ['String!', "The buyer or, on a reseller's booking, the first guest."],
      phone: ['String', "The buyer's or a guest's. Never a reseller's."],
      reseller: ['String', 'Who sold it, if a reseller did.'],
      lacksPickup: ['Boolean!', 'Whether it must be fetched, and has not said where.'],
      balanceDue: ['Money', "What it still owes. Null: nothing, as for any reseller's guest."],
    }),
    pickup: t.expose('pickup', {
      type: Pickup,
      nullable: true,
      description: 'Where it is fetched.',
    }),
    order: t.field({
      type: Order,
      description: 'Its order.',
      resolve: ({ orderId }, _, ctx) => requireOrder(ctx, orderId),
    }),
    status: t.expose('status', { type: OrderStatus, description: 'PENDING: it is only held.' }),
    guests: t.expose('guests', { type: [ListedGuest], description: 'Who travels.' }),
    notes: t.expose('notes', { type: [Note], description: 'On its client, then on its order.' }),
  }),
});

const Stop = builder.objectRef<ManifestStop>('ManifestStop').implement({
  description: "One stop on the driver's round.",
  fields: (t) => ({
    pickup: t.expose('pickup', { type: Pickup, description: 'Where and when.' }),
    ...columns(t, { travellers: ['Int!', 'How many get on, held ones too.'] }),
    parties: t.expose('parties', { type: [Party], description: 'By name, and held ones last.' }),
  }),
});

const Counted = builder.objectRef<Count>('ManifestCount').implement({
  description: 'How many booked travellers have one pax type or product, or how many pieces.',
  fields: (t) =>
    columns(t, {
      name: ['String!', "The pax type's code, or the product's name."],
      count: ['Int!', 'How many.'],
    }),
});

const Totals = builder.objectRef<ManifestTotals>('ManifestTotals').implement({
  description: 'The sums of a manifest. Pending orders count only in `held`.',
  fields: (t) => ({
    ...columns(t, {
      parties: ['Int!', 'Orders that are confirmed, completed or locked.'],
      booked: ['Int!', HEADS.booked],
      waiversMissing: ['Int!', "Booked travellers who have yet to sign the trip's waiver."],
      held: ['Int!', HEADS.held],
      checkedIn: ['Int!', HEADS.checkedIn],
      noShows: ['Int!', HEADS.noShows],
    }),
    owed: t.expose('owed', { type: [Money], description: OWED }),
    paxTypes: t.expose('paxTypes', { type: [Counted], description: 'The commonest first.' }),
    products: t.expose('products', { type: [Counted], description: 'The commonest first.' }),
  }),
});

const Manifest = builder.objectRef<Listed>('Manifest').implement({
  description: 'Who is on a departure, and what its crew must know of them.',
  fields: (t) => ({
    departure: t.expose('departure', { type: Departure, description: 'The departure.' }),
    notes: t.expose('notes', { type: [Note], description: "The departure's own notes." }),
    parties: t.expose('parties', { type: [Party], description: 'By name, and held ones last.' }),
    stops: t.expose('stops', { type: [Stop], description: 'Its pick-ups, the earliest first.' }),
    withoutPickup: t.expose('withoutPickup', {
      type: [Party],
      description: 'Those who have chosen no place, where the departure has pick-ups.',
    }),
    totals: t.expose('totals', { type: Totals, description: 'Its sums.' }),
  }),
});

builder.queryFields((t) => {
  const departureId = idArg(t, 'The departure.');
  const forGuide = t.arg.boolean({ description: 'To hand on: only what a guide would get.' });
  return {
    manifest: t.field({
      type: Manifest,
      description: 'Who is on a departure. For staff.',
      permission: 'viewOrders',
      args: { departureId },
      resolve: (_, args, ctx) => manifestOf(ctx, args.departureId),
    }),
    manifestCsv: t.string({
      description: "A departure's manifest, as a CSV file.",
      permission: 'viewOrders',
      args: { departureId, forGuide },
      async resolve(_, args, ctx) {
        const { manifestSheet } = await import('../../../domain/spreadsheets/manifest-sheet.ts');
        return text(manifestSheet(await manifestToExport(ctx, args)));
      },
    }),
    manifestPdf: t.string({
      description: "A departure's manifest to print: the bytes of a PDF, in base64.",
      permission: 'viewOrders',
      args: { departureId, forGuide },
      async resolve(_, args, ctx) {
        const { manifestPdf } = await import('../../../adapters/documents/manifest-pdf.ts');
        const { content } = await manifestPdf(ctx, await manifestToExport(ctx, args));
        return content.toString('base64');
      },
    }),
  };
});
