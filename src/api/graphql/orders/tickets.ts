import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import type { Answer as Given } from '../../../domain/orders/answers.ts';
import {
  answersAndDetailsOf,
  lacksAnswers,
  missingAnswersOf,
} from '../../../domain/orders/answers.ts';
import { bookingsOf, participantsOf } from '../../../domain/orders/find-orders.ts';
import { snapshotOf } from '../../../domain/orders/order-snapshot.ts';
import { issueTickets } from '../../../domain/tickets/issue-tickets.ts';
import { type Ticket as Issued, ticketsOf, voucherUrlOf } from '../../../domain/tickets/tickets.ts';
import type * as Row from '../../../platform/database/client.ts';
import { InputField, TicketType } from '../catalog/variant-terms.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order, Participant } from './order.ts';

export const Answer = builder.objectRef<Given>('InputAnswer').implement({
  description: "A guest's answer to an input field.",
  fields: (t) => ({
    ...columns(t, { value: ['String!', 'The answer, as text.'] }),
    fieldId: t.exposeString('id', { description: 'The field that it answers.' }),
    id: t.exposeString('id', {
      description: "The field's id.",
      deprecationReason:
        "Use `fieldId`. Guests share this id, so a client's cache mixes up their answers.",
    }),
  }),
});

export const Ticket = builder.objectRef<Issued>('Ticket').implement({
  description: 'Admits one participant, once.',
  fields: (t) => ({
    ...columns(t, {
      code: ['String!', 'What is scanned or typed.'],
      url: ['String', 'For the types that are links.'],
    }),
    type: t.expose('type', { type: TicketType, description: 'Its form.' }),
    participantId: t.id({ description: 'Whose it is.', resolve: (it) => it.participant.id }),
    admittedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it was used.',
      resolve: (it) => it.participant.admittedAt,
    }),
  }),
});

export function ticketFields(
  t: ObjectFieldBuilder<SchemaTypes, Row.Order>,
): Record<string, FieldRef<SchemaTypes>> {
  return {
    tickets: t.field({
      type: [Ticket],
      description: 'One for each participant, while it is confirmed and they are issued.',
      resolve: async (order, _, ctx) => ticketsOf(ctx, await snapshotOf(ctx, order)),
    }),
    voucherUrl: t.string({
      nullable: true,
      description: "The guests' page, which shows the present state and no prices.",
      resolve: (order, _, ctx) => (order.tripId ? voucherUrlOf(ctx, order) : null),
    }),
  };
}

builder.objectFields(Order, (t) => ({
  ...ticketFields(t),
  lacksAnswers: t.boolean({
    description:
      "Whether a required question is unanswered. Its participants' `missingAnswers` say which.",
    resolve: async (order, _, ctx) => lacksAnswers(await snapshotOf(ctx, order)),
  }),
  ...columns(t, {
    awaitsTickets: ['Boolean!', 'Whether its tickets are still to be issued.'],
    partnerId: ['ID', 'The partner that sold it.'],
  }),
}));

builder.objectFields(Participant, (t) => ({
  ...columns(t, { admittedAt: ['DateTime', 'When they were checked in.'] }),
  noShowAt: t.field({
    type: 'DateTime',
    nullable: true,
    description: 'For staff: when they were marked as not having come.',
    permission: 'viewOrders',
    resolve: (it) => it.noShowAt,
  }),
  inputFields: t.field({
    type: [Answer],
    description: 'Their answers, and what an OCTO reseller has told of them.',
    resolve: answersAndDetailsOf,
  }),
  missingAnswers: t.field({
    type: [InputField],
    description: 'The required questions that they have not answered.',
    async resolve(it, _, ctx) {
      const [bookings, participants] = await Promise.all([
        bookingsOf(ctx, it.orderId),
        participantsOf(ctx, it.orderId),
      ]);
      return missingAnswersOf({ bookings, participants }, it);
    },
  }),
}));

mutationsOf(Order, 'manageOrders').withId(
  'issueTickets',
  'Issues the tickets that an order waits for. It is safe to repeat.',
  'order',
  issueTickets,
);
