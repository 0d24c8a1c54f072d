import { termsOf } from '../../../domain/catalog/variant-terms.ts';
import type { Contact as ContactDetails } from '../../../domain/clients/client-input.ts';
import { maySeePassports, notAuthorized } from '../../../domain/context/actor.ts';
import {
  bookingsOf,
  orderStatus,
  participantsOf,
  publicUrlOf,
} from '../../../domain/orders/find-orders.ts';
import { shownData } from '../../../domain/orders/hidden-emails.ts';
import { orderOrigin, paymentStatus } from '../../../domain/orders/list-orders.ts';
import { demandUnlessOwn } from '../../../domain/orders/order-access.ts';
import { type ExternalReference, paymentIntention } from '../../../domain/orders/order-input.ts';
import type { Conflict } from '../../../domain/orders/order-snapshot.ts';
import { balanceOf, paymentStatusOf } from '../../../domain/orders/status.ts';
import { lastChangeOf, type Moment, timelineOf } from '../../../domain/orders/timeline.ts';
import type * as Row from '../../../platform/database/client.ts';
import { languageField } from '../catalog/texts.ts';
import { VariantTerms } from '../catalog/variant-terms.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Money } from '../core/money.ts';
import { lineFields } from '../pricing/lines.ts';
import { HAS_EMAIL, shownContact, shownParticipantEmail } from './email-fields.ts';

const OrderStatus = enumOf(orderStatus);
const PaymentIntention = enumOf(paymentIntention);

const OrderOrigin = enumOf(orderOrigin);
const PaymentStatus = enumOf(paymentStatus);

export const CONTACT_COLUMNS: Record<'firstName' | 'lastName' | 'email', ['String!', string]> &
  Record<'phone' | 'uniqueId' | 'address' | 'country', ['String', string]> = {
  firstName: ['String!', 'The given name.'],
  lastName: ['String!', 'The family name or patronymic.'],
  email: ['String!', 'Where messages go.'],
  phone: ['String', 'The phone number.'],
  uniqueId: ['String', 'A national or company id.'],
  address: ['String', 'The postal address.'],
  country: ['String', 'A two-letter country code.'],
};

export const Contact = builder.objectRef<ContactDetails>('Contact').implement({
  description: "The client's details as they were given with one order.",
  fields: (t) => ({ ...columns(t, CONTACT_COLUMNS), hasEmail: t.boolean(HAS_EMAIL) }),
});

export const Booking = builder.objectRef<Row.Booking & { currency: string }>('Booking').implement({
  description: 'One line of an order.',
  fields: (t) => ({
    ...lineFields(t),
    terms: t.field({
      type: VariantTerms,
      description: "Its variant's terms when it was booked.",
      resolve: termsOf,
    }),
    ...columns(t, { id: ['ID!', "The booking's id."], participantIds: ['[ID!]!', 'Who has it.'] }),
  }),
});

const PASSPORT_FIELDS = [
  ['dateOfBirth', 'Date', 'The day of birth.'],
  ['passportNumber', 'String', "The passport's number."],
  ['passportCountry', 'String', "The passport's issuer."],
  ['passportExpiresOn', 'Date', "The passport's last day."],
] as const;

export const Participant = builder.objectRef<Row.Participant>('Participant').implement({
  description: 'Someone who travels.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The participant's id."],
      type: ['String!', "The pax type's code."],
      name: ['String', 'The full name.'],
      phone: ['String', "The traveller's own number."],
      gender: ['String', 'As in the passport.'],
      nationality: ['String', 'A country.'],
      address: ['String', 'The postal address.'],
    }),
    email: t.string({
      nullable: true,
      description: "The traveller's own address. Null for staff without viewEmails.",
      resolve: shownParticipantEmail,
    }),
    ...Object.fromEntries(
      PASSPORT_FIELDS.map(([name, type, description]) => [
        name,
        t.field({
          type,
          nullable: true,
          description: `${description} Staff need viewPassports.`,
          resolve(participant, _, ctx) {
            if (!maySeePassports(ctx)) throw notAuthorized();
            return participant[name];
          },
        }),
      ]),
    ),
  }),
});

const OrderConflict = builder.objectRef<Conflict>('OrderConflict').implement({
  description: 'Something that went wrong without stopping the order.',
  fields: (t) =>
    columns(t, {
      code: ['String!', 'SEAT_TAKEN or PAYMENT_LINK_FAILED.'],
      message: ['String!', 'What happened.'],
      productId: ['ID', 'The product concerned.'],
      seat: ['String', 'The seat that went to another order.'],
    }),
});

const Reference = builder.objectRef<ExternalReference>('ExternalReference').implement({
  description: 'What another system calls an order.',
  fields: (t) =>
    columns(t, {
      system: ['String!', 'The other system.'],
      reference: ['String!', 'Its id for the order.'],
    }),
});

export const TimelineEntry = builder.objectRef<Moment>('TimelineEntry').implement({
  description: 'Something that happened to an order.',
  fields: (t) => ({
    ...columns(t, {
      at: ['DateTime!', 'When.'],
      name: ['String!', "An event's name, or DELIVERY_ and the status of a message."],
      actorId: ['ID', 'The user or API key that did it.'],
    }),
    data: t.field({
      type: 'JSON',
      description: 'The particulars.',
      resolve: ({ data }, _, ctx) => shownData(ctx, data),
    }),
  }),
});

export const Order = builder.objectRef<Row.Order>('Order').implement({
  description: 'A sale. It keeps its own copy of names, prices and contact details.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The order's id."],
      code: ['String!', 'Short, and easy to read aloud: K7QM-3XFD.'],
      sandbox: ['Boolean!', 'Whether a sandbox key made it.'],
      apiKeyId: ['ID', 'The API key that made it.'],
      tripId: ['ID', 'The trip.'],
      tripName: ['String', "The trip's name when it was booked."],
      meetingPoint: ['String', "Where to be. Until the trip is over, it follows the trip's."],
      departureId: ['ID', 'The departure.'],
      startsAt: ['DateTime', 'The instant of departure.'],
      timeZone: ['String!', "The trip's zone."],
      startingOn: ['Date', 'The first local day.'],
      endingOn: ['Date', 'The last local day.'],
      duration: ['Int', 'The duration that was chosen, in days.'],
      promoCode: ['String', 'The promo code that it used.'],
      discount: ['Money!', 'What the promo code took off.'],
      tax: ['Money!', 'The tax in the total.'],
      total: ['Money!', 'What it costs: its lines and its adjustments.'],
      paid: ['Money!', 'What has been paid, less refunds.'],
      refunded: ['Money!', 'What has been refunded.'],
      expiresAt: ['DateTime', 'When its hold ends, unless it is paid by then.'],
      expired: ['Boolean!', 'Whether it was cancelled by its hold running out.'],
      customerReference: ['String', "The buyer's own reference."],
      groupId: ['ID', 'The group that it travels with.'],
      depositAmount: ['Money', 'The deposit, if the customer chose to pay one.'],
      balanceDueOn: ['Date', 'When the rest is due after a deposit: with instalments, the last.'],
      fullyPaidAt: ['DateTime', 'When nothing was left to pay.'],
      cancelReason: ['String', 'Why it was cancelled or rejected.'],
      createdAt: ['DateTime!', 'When it was made.'],
      importedAt: ['DateTime', 'When it came from another system, if it did.'],
    }),
    language: languageField(t),
    status: t.expose('status', { type: OrderStatus, description: 'Where it stands.' }),
    origin: t.expose('origin', { type: OrderOrigin, description: 'Who made it.' }),
    paymentIntention: t.expose('paymentIntention', {
      type: PaymentIntention,
      description: 'How the customer chose to pay.',
    }),
    paymentStatus: t.field({
      type: PaymentStatus,
      description: 'How much is paid.',
      resolve: paymentStatusOf,
    }),
    balance: t.field({
      type: Money,
      description:
        'What is left to pay: only its fee on a cancelled order. Negative where a refund is due.',
      resolve: (order) => ({ minor: balanceOf(order), currency: order.currency }),
    }),
    publicUrl: t.string({
      description:
        "The customer's page. Whoever has the address can use it, so staff need manageOrders.",
      async resolve(order, _, ctx) {
        await demandUnlessOwn(ctx, order.id, 'manageOrders');
        return publicUrlOf(ctx, order);
      },
    }),
    contact: t.field({
      type: Contact,
      description: 'Who ordered. Staff without viewEmails get a placeholder for the email address.',
      resolve: shownContact,
    }),
    bookings: t.field({
      type: [Booking],
      description: 'Its lines.',
      resolve: async ({ id, currency }, _, ctx) =>
        (await bookingsOf(ctx, id)).map((booking) => ({ ...booking, currency })),
    }),
    participants: t.field({
      type: [Participant],
      description: 'Who travels.',
      resolve: ({ id }, _, ctx) => participantsOf(ctx, id),
    }),
    externalReferences: t.field({
      type: [Reference],
      description: 'What other systems call it.',
      resolve: (order) => order.externalReferences as ExternalReference[],
    }),
    timeline: t.field({
      type: [TimelineEntry],
      nullable: true,
      description: 'For staff: its events and every attempt at a message about it, oldest first.',
      permission: 'viewOrders',
      resolve: ({ id }, _, ctx) => timelineOf(ctx, id),
    }),
    updatedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'For staff: when it last changed.',
      permission: 'viewOrders',
      resolve: async ({ id, createdAt }, _, ctx) => (await lastChangeOf(ctx, id)) ?? createdAt,
    }),
    conflicts: t.field({
      type: [OrderConflict],
      description: 'Empty on a clean success.',
      resolve: ({ conflicts }) => conflicts as Conflict[],
    }),
  }),
});
