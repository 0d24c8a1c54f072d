import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import { owedByGuest } from '../../../domain/orders/status.ts';
import { OUTCOMES, type Outcome } from '../../../domain/tickets/admit.ts';
import {
  type Admission as Admitted,
  admissionInput,
  checkIn,
  checkInGuests,
  type GuestAdmission as GuestAdmitted,
  ticketInput,
} from '../../../domain/tickets/check-in.ts';
import { guestsInput } from '../../../domain/tickets/find-guests.ts';
import {
  markNoShow,
  markRestAsNoShows,
  undoCheckIn,
  undoNoShow,
} from '../../../domain/tickets/mark-guests.ts';
import type { Participant } from '../../../platform/database/client.ts';
import { Departure } from '../catalog/departures.ts';
import { inputArg } from '../core/arguments.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Money } from '../core/money.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';

const CheckInOutcome = builder.enumType('CheckInOutcome', {
  description: 'Only ADMITTED lets someone on.',
  values: Object.keys(OUTCOMES) as Outcome[],
});

function verdictFields(
  t: ObjectFieldBuilder<SchemaTypes, Admitted>,
): Record<string, FieldRef<SchemaTypes>> {
  return {
    outcome: t.expose('outcome', { type: CheckInOutcome, description: 'The verdict.' }),
    message: t.string({
      description: 'The same, in words.',
      resolve: (it) => OUTCOMES[it.outcome],
    }),
    orderCode: t.string({
      nullable: true,
      description: "The order's code.",
      resolve: (it) => it.order?.code,
    }),
    tripName: t.string({
      nullable: true,
      description: 'The trip that it is for.',
      resolve: (it) => it.order?.tripName,
    }),
    startsAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'The departure that it is for.',
      resolve: (it) => it.order?.startsAt,
    }),
    needsWaiver: t.boolean({
      description: "Whether anyone whom it names has yet to sign the trip's waiver.",
      resolve: ({ guests }) => guests.some((it) => it.needsWaiver),
    }),
    balanceDue: t.field({
      type: Money,
      nullable: true,
      description: "What the party still owes. Null: nothing, as for any reseller's guest.",
      resolve: ({ order }) => order && owedByGuest(order),
    }),
  };
}

const CheckIn = builder.objectRef<Admitted>('CheckIn').implement({
  description: 'What a scan found.',
  fields: (t) => ({
    ...verdictFields(t),
    admittedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When the ticket was used.',
      resolve: (it) => it.guests[0]?.admittedAt,
    }),
    name: t.string({
      nullable: true,
      description: "The holder's name.",
      resolve: (it) => it.guests[0]?.name,
    }),
    paxType: t.string({
      nullable: true,
      description: "The holder's pax type.",
      resolve: (it) => it.guests[0]?.paxType,
    }),
  }),
});

export const GuestAdmission = builder.objectRef<GuestAdmitted>('GuestAdmission').implement({
  description: 'What a check-in found of one guest.',
  fields: (t) => ({
    ...columns(t, {
      participantId: ['ID!', 'The guest.'],
      name: ['String', 'Their name.'],
      needsWaiver: ['Boolean!', "Whether they have yet to sign the trip's waiver."],
      paxType: ['String', 'Their pax type. Null in a repeat, if they have left the order since.'],
      admittedAt: ['DateTime', 'When they were let on: with ALREADY_USED, by the other check-in.'],
    }),
    outcome: t.expose('outcome', { type: CheckInOutcome, description: 'Their own verdict.' }),
  }),
});

const Admission = builder.objectRef<Admitted>('Admission').implement({
  description: 'What a check-in of one guest or several found. It is ADMITTED if any of them is.',
  fields: (t) => ({
    ...verdictFields(t),
    ...columns(t, { isRepeat: ['Boolean!', 'Its `scanId` was known, so nothing has changed.'] }),
    guests: t.expose('guests', { type: [GuestAdmission], description: 'Those that it named.' }),
    order: t.expose('order', {
      type: Order,
      nullable: true,
      description: 'Their order, as it stands now.',
      permission: 'viewOrders',
    }),
  }),
});

/** It is no `Participant`, since whoever checks in need not be allowed to read orders. */
export const Arrival = builder.objectRef<Participant>('Arrival').implement({
  description: 'Whether a guest has come.',
  fields: (t) => ({
    participantId: t.exposeID('id', { description: 'The guest.' }),
    ...columns(t, {
      admittedAt: ['DateTime', 'When they were checked in.'],
      noShowAt: ['DateTime', 'When they were marked as not having come.'],
    }),
  }),
});

mutationsOf(CheckIn, 'checkIn').withInput(
  'checkIn',
  'Admits the holder of a ticket, once, or tells why not.',
  ticketInput,
  checkIn,
);

mutationsOf(Admission, 'checkIn').withInput(
  'checkInGuests',
  'Admits a party or some of its guests, by a code or by hand, or tells why not.',
  admissionInput,
  checkInGuests,
);

const MARKS = [
  ['undoCheckIn', 'Takes a check-in back, so that the tickets can be used again.', undoCheckIn],
  [
    'markNoShow',
    'Marks guests, or all of a party who are not checked in, as no-shows.',
    markNoShow,
  ],
  ['undoNoShow', 'Takes the mark of a no-show off guests.', undoNoShow],
] as const;

for (const [name, description, run] of MARKS) {
  builder.mutationField(name, (t) =>
    t.field({
      type: [Arrival],
      description: `${description} It is safe to repeat.`,
      permission: 'checkIn',
      args: { input: inputArg(t, guestsInput) },
      resolve: (_, { input }, ctx) => run(ctx, input),
    }),
  );
}

mutationsOf(Departure, 'checkIn').withId(
  'markRestAsNoShows',
  'Once it has left, marks all who are booked and not checked in as no-shows.',
  'departure',
  markRestAsNoShows,
);
