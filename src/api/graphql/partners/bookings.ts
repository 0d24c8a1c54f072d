import { answersAndDetailsOf } from '../../../domain/orders/answers.ts';
import { bookingsOf, participantsOf } from '../../../domain/orders/find-orders.ts';
import { resaleOf } from '../../../domain/orders/resale.ts';
import {
  bookingInput,
  createBooking,
  partnerQuote,
  type PartnerQuote as Quote,
  wishInput,
} from '../../../domain/partners/bookings.ts';
import { captureBooking } from '../../../domain/partners/capture-booking.ts';
import {
  cancelBooking,
  type Outcome,
  rescheduleBooking,
  setBookingPickup,
} from '../../../domain/partners/change-booking.ts';
import {
  bookingQuery,
  bookingStatus,
  bookingStatusOf,
  findBooking,
  listBookings,
} from '../../../domain/partners/find-bookings.ts';
import { localTimeOf } from '../../../platform/calendar.ts';
import type * as Row from '../../../platform/database/client.ts';
import { orderPickupFields } from '../catalog/pickups.ts';
import { filterArg, idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Money } from '../core/money.ts';
import { mutationsOf } from '../core/mutations.ts';
import { policyFields } from '../orders/policies.ts';
import { Answer, ticketFields } from '../orders/tickets.ts';
import { netPriceField } from './net-price.ts';
import { sliceTypeOf } from './slices.ts';

const Guest = builder.objectRef<Row.Participant>('Guest').implement({
  description: "Someone who travels on a partner's booking.",
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The guest's id."],
      type: ['String!', "The pax type's code."],
      name: ['String', 'The full name.'],
      email: ['String', 'The address.'],
      phone: ['String', 'The number.'],
      gender: ['String', 'As in the passport.'],
      nationality: ['String', 'A country.'],
      address: ['String', 'The postal address.'],
      dateOfBirth: ['Date', 'The day of birth.'],
    }),
    inputFields: t.field({
      type: [Answer],
      description: 'Their answers.',
      resolve: answersAndDetailsOf,
    }),
  }),
});

const PartnerBooking = builder.objectRef<Row.Order>('PartnerBooking').implement({
  description: 'An order, as its partner sees it.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The same as `bookingId`, under the name by which a client's cache knows it."],
      code: ['String!', "The operator's reference."],
      sandbox: ['Boolean!', 'Whether a sandbox key made it.'],
      createdAt: ['DateTime!', 'When it was made.'],
      duration: ['Int', 'The duration that was chosen, in days.'],
      cancellationFee: ['Money!', 'What is owed though it was cancelled.'],
    }),
    ...ticketFields(t),
    ...policyFields(t),
    ...orderPickupFields(t),
    bookingId: t.exposeID('id', { description: "The booking's id." }),
    partnerReferenceId: t.exposeString('customerReference', {
      nullable: true,
      description: "The partner's own id for it.",
    }),
    productId: t.exposeID('tripId', { nullable: true, description: 'The product.' }),
    productName: t.exposeString('tripName', {
      nullable: true,
      description: 'Its name when it was booked.',
    }),
    variantId: t.id({
      nullable: true,
      description: 'The variant.',
      resolve: async ({ id }, _, ctx) => (await bookingsOf(ctx, id))[0]?.variantId,
    }),
    extraVariantIds: t.idList({
      description: 'Its further variants.',
      resolve: async ({ id }, _, ctx) =>
        (await bookingsOf(ctx, id)).slice(1).flatMap(({ variantId }) => variantId ?? []),
    }),
    inventoryId: t.exposeID('departureId', { nullable: true, description: 'The slot.' }),
    startDateTime: t.field({
      type: 'LocalDateTime',
      description: "In the product's zone.",
      resolve: (it) => localTimeOf(it.startsAt as Date, it.timeZone),
    }),
    status: t.field({
      type: enumOf(bookingStatus),
      description: 'Where it stands.',
      resolve: bookingStatusOf,
    }),
    failureCode: t.string({
      nullable: true,
      description: 'Why it FAILED, as an error code.',
      resolve: (it) => resaleOf(it).failure?.code,
    }),
    failureMessage: t.string({
      nullable: true,
      description: 'The same, in words.',
      resolve: (it) => resaleOf(it).failure?.message,
    }),
    netPrice: netPriceField(t, (it) => it.total),
    sellingPrice: t.field({
      type: Money,
      description: 'What the guests paid the partner.',
      resolve: (it) => ({
        minor: BigInt(resaleOf(it).sellingPrice ?? resaleOf(it).retail),
        currency: it.currency,
      }),
    }),
    guests: t.field({
      type: [Guest],
      description: 'The primary customer first.',
      resolve: ({ id }, _, ctx) => participantsOf(ctx, id),
    }),
  }),
});

const PartnerQuote = builder.objectRef<Quote>('PartnerQuote').implement({
  description: 'What a whole party costs.',
  fields: (t) => ({
    ...columns(t, {
      price: ['Money!', "The operator's own retail price."],
      minimumSellingPrice: ['Money!', 'The least for which it may be sold.'],
    }),
    netPrice: netPriceField(t, (it) => it.netPrice),
  }),
});

const PartnerChange = builder.objectRef<Outcome>('PartnerChange').implement({
  description: 'How a cancellation or a reschedule went. A refusal changes nothing.',
  fields: (t) => ({
    ...columns(t, {
      success: ['Boolean!', 'Whether it was done.'],
      code: ['String', 'Why not, as an error code.'],
      message: ['String!', 'The outcome, in words.'],
    }),
    booking: t.expose('booking', {
      type: PartnerBooking,
      description: 'The booking as it now stands.',
    }),
  }),
});

const Bookings = sliceTypeOf(PartnerBooking);

builder.queryFields((t) => ({
  partnerQuote: t.field({
    type: PartnerQuote,
    description: 'Prices a party exactly, and checks its places. It holds nothing.',
    permission: 'resell',
    args: { input: inputArg(t, wishInput) },
    resolve: (_, { input }, ctx) => partnerQuote(ctx, input),
  }),
  partnerBooking: t.field({
    type: PartnerBooking,
    nullable: true,
    description: "One of the partner's bookings.",
    permission: 'resell',
    args: { bookingId: idArg(t, 'The booking.') },
    resolve: (_, { bookingId }, ctx) => findBooking(ctx, bookingId),
  }),
  partnerBookings: t.field({
    type: Bookings,
    description: "The partner's bookings, newest first.",
    permission: 'resell',
    args: { filter: filterArg(t, bookingQuery) },
    resolve: (_, { filter }, ctx) => listBookings(ctx, filter ?? {}),
  }),
}));

mutationsOf(PartnerBooking, 'resell').withInput(
  'createPartnerBooking',
  'Makes an UNCAPTURED booking, which holds neither price nor places.',
  bookingInput,
  createBooking,
);

builder.mutationFields((t) => ({
  capturePartnerBooking: t.field({
    type: PartnerBooking,
    description:
      'Checks price and places again, and gives PENDING or FAILED. It is safe to repeat.',
    permission: 'resell',
    args: {
      bookingId: idArg(t, 'The booking.'),
      partnerReferenceId: t.arg.string({ description: "The partner's own id for it." }),
    },
    resolve: (_, { bookingId, partnerReferenceId }, ctx) =>
      captureBooking(ctx, bookingId, partnerReferenceId),
  }),
  cancelPartnerBooking: t.field({
    type: PartnerChange,
    description: 'Cancels, if the policy allows it. It is safe to repeat.',
    permission: 'resell',
    args: { bookingId: idArg(t, 'The booking.'), reason: t.arg.string({ description: 'Why.' }) },
    resolve: (_, { bookingId, reason }, ctx) => cancelBooking(ctx, bookingId, reason),
  }),
  setPartnerBookingPickup: t.field({
    type: PartnerChange,
    description:
      "Chooses or changes a captured booking's pick-up, until the cut-off. It is safe to repeat.",
    permission: 'resell',
    args: {
      bookingId: idArg(t, 'The booking.'),
      pickupPlaceId: t.arg.id({ description: 'Left out: no pick-up.' }),
    },
    resolve: (_, { bookingId, pickupPlaceId }, ctx) =>
      setBookingPickup(ctx, bookingId, pickupPlaceId),
  }),
  reschedulePartnerBooking: t.field({
    type: PartnerChange,
    description: 'Moves to another slot, if the policy allows it. It is safe to repeat.',
    permission: 'resell',
    args: { bookingId: idArg(t, 'The booking.'), inventoryId: idArg(t, 'The new slot.') },
    resolve: (_, { bookingId, inventoryId }, ctx) => rescheduleBooking(ctx, bookingId, inventoryId),
  }),
}));
