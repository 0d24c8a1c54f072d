import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import type { Agreement } from '../../../domain/catalog/agreements.ts';
import { agreementOn, wordingOf } from '../../../domain/catalog/agreements.ts';
import type { Context } from '../../../domain/context/context.ts';
import {
  acceptTerms,
  termsAcceptance,
  termsToAccept,
} from '../../../domain/orders/accept-terms.ts';
import { findOrder, requireOrder } from '../../../domain/orders/find-orders.ts';
import { demandUnlessOwn } from '../../../domain/orders/order-access.ts';
import { requireParticipant } from '../../../domain/orders/update-participant.ts';
import type { Signature, WaiverStanding } from '../../../domain/orders/waivers.ts';
import {
  signaturesOf,
  signWaiver,
  waiverSigning,
  waiverStandingOf,
  waiverToSign,
} from '../../../domain/orders/waivers.ts';
import type * as Row from '../../../platform/database/client.ts';
import { notFound } from '../../../platform/errors.ts';
import { Trip } from '../catalog/trips.ts';
import type { SchemaTypes } from '../core/builder.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order, Participant } from './order.ts';

const AgreementType = builder.objectRef<Agreement>('Agreement').implement({
  description: 'Terms or a waiver, as they are worded now.',
  fields: (t) =>
    columns(t, {
      text: ['String!', 'Plain text, in the first wanted language that has it.'],
      version: ['String!', 'Names this very wording, to accept or sign it by.'],
    }),
});

const AcceptedTerms = builder
  .objectRef<Row.Order & { termsVersion: string }>('AcceptedTerms')
  .implement({
    description: 'The terms that an order keeps.',
    fields: (t) => ({
      version: t.exposeString('termsVersion', { description: 'Names the wording.' }),
      text: t.string({
        description: 'As it was accepted.',
        resolve: (it, _, ctx) => wordingOf(ctx, it.termsVersion),
      }),
      acceptedBy: t.exposeString('termsAcceptedBy', {
        nullable: true,
        description: 'Their name. Null once it is erased.',
      }),
      acceptedAt: t.field({
        type: 'DateTime',
        description: 'When.',
        resolve: (it) => it.termsAcceptedAt as Date,
      }),
    }),
  });

const WaiverSignature = builder.objectRef<Signature>('WaiverSignature').implement({
  description: 'A waiver as it was signed.',
  fields: (t) => ({
    ...columns(t, {
      version: ['String!', 'Names the wording.'],
      participantName: ['String!', "The traveller's name at the time."],
      signedBy: ['String!', 'The name that was typed.'],
      byGuardian: ['Boolean!', 'Whether a guardian signed for a child.'],
    }),
    text: t.string({
      description: 'As it was signed.',
      resolve: (it, _, ctx) => wordingOf(ctx, it.version),
    }),
    signedAt: t.field({
      type: 'DateTime',
      description: 'When.',
      resolve: (it) => new Date(it.signedAt),
    }),
  }),
});

/** A field for terms or a waiver, in the language that its caller asks for. */
function agreementField<Parent>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
  description: string,
  read: (ctx: Context, parent: Parent) => Agreement | null | Promise<Agreement | null>,
): FieldRef<SchemaTypes> {
  return t.field({
    type: AgreementType,
    nullable: true,
    description,
    args: { language: t.arg.string({ description: 'Default: the Accept-Language header.' }) },
    resolve: (parent, { language }, ctx) =>
      read(language ? { ...ctx, languages: [language] } : ctx, parent),
  });
}

builder.objectFields(Trip, (t) => ({
  termsToAccept: agreementField(t, "Its own terms, or else the workspace's.", (ctx, trip) =>
    agreementOn(ctx, trip, 'termsAndConditions'),
  ),
  waiverToSign: agreementField(t, 'What each traveller signs.', (ctx, trip) =>
    agreementOn(ctx, trip, 'waiver'),
  ),
}));

builder.objectFields(Order, (t) => ({
  termsToAccept: agreementField(t, 'The terms that nobody has accepted yet.', termsToAccept),
  waiverToSign: agreementField(t, "Its trip's waiver, while that can be signed.", waiverToSign),
  acceptedTerms: t.field({
    type: AcceptedTerms,
    nullable: true,
    description: 'What was accepted, by whom and when. Null: nothing.',
    resolve: ({ termsVersion, ...order }) => (termsVersion ? { ...order, termsVersion } : null),
  }),
}));

async function standingOf(ctx: Context, participant: Row.Participant): Promise<WaiverStanding> {
  return waiverStandingOf(ctx, await requireOrder(ctx, participant.orderId), participant);
}

builder.objectFields(Participant, (t) => ({
  needsWaiver: t.boolean({
    description: 'Their trip has a waiver, and they have not signed it.',
    resolve: async (it, _, ctx) => (await standingOf(ctx, it)).needsWaiver,
  }),
  needsGuardian: t.boolean({
    description: "Whether it takes a guardian to sign their trip's waiver.",
    resolve: async (it, _, ctx) => (await standingOf(ctx, it)).needsGuardian,
  }),
  waiverSignatures: t.field({
    type: [WaiverSignature],
    description: 'Oldest first, also those for an earlier name or trip.',
    resolve: signaturesOf,
  }),
}));

mutationsOf(Order, 'viewOwnOrders').withInput(
  'acceptTerms',
  "Accepts the terms of an order that came without. On others' orders it takes manageOrders.",
  termsAcceptance,
  async (ctx, input) => {
    const order = await findOrder(ctx, input.orderId);
    if (!order) throw notFound('orderId', 'order');
    await demandUnlessOwn(ctx, order.id, 'manageOrders');
    return acceptTerms(ctx, input);
  },
);

mutationsOf(Participant, 'viewOwnOrders').withInput(
  'signWaiver',
  "Signs a trip's waiver for one traveller. On others' orders it takes manageOrders or checkIn.",
  waiverSigning,
  async (ctx, input) => {
    const { orderId } = await requireParticipant(ctx, input.participantId, 'participantId');
    if (!(await findOrder(ctx, orderId))) throw notFound('participantId', 'participant');
    await demandUnlessOwn(ctx, orderId, 'manageOrders', 'checkIn');
    return signWaiver(ctx, input);
  },
);
