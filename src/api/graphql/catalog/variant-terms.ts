import {
  type InputField as Field,
  inputDataType,
  inputLevel,
  questionAsRead,
  type VariantTerms as Terms,
  ticketType,
} from '../../../domain/catalog/variant-terms.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

export const TicketType = enumOf(ticketType);

const RefundTier = builder.objectRef<Terms['refundTiers'][number]>('RefundTier').implement({
  description: 'What a cancellation gives back, up to a deadline.',
  fields: (t) =>
    columns(t, {
      minutesBefore: ['Int!', 'Holds until so long before the departure.'],
      refundPercent: ['Decimal!', 'Of the price.'],
    }),
});

const CancellationPolicy = builder.objectRef<Terms>('CancellationPolicy').implement({
  description: 'Whether, and until when, a buyer may cancel.',
  fields: (t) => ({
    cancellable: t.boolean({
      description: 'Whether they may at all.',
      resolve: (it) => it.refundTiers.length > 0,
    }),
    cancellableUpToInMinutes: t.int({
      nullable: true,
      description: 'The last deadline, before the departure.',
      resolve: ({ refundTiers }) =>
        refundTiers.length > 0 ? Math.min(...refundTiers.map((it) => it.minutesBefore)) : null,
    }),
    refundTiers: t.expose('refundTiers', {
      type: [RefundTier],
      description: 'The earliest deadline that is still ahead decides.',
    }),
  }),
});

const ReschedulePolicy = builder.objectRef<Terms>('ReschedulePolicy').implement({
  description: 'Whether, and until when, a buyer may move to another departure.',
  fields: (t) => ({
    reschedulable: t.boolean({
      description: 'Whether they may at all.',
      resolve: (it) => it.rescheduleMinutesBefore !== undefined,
    }),
    reschedulableUpToInMinutes: t.exposeInt('rescheduleMinutesBefore', {
      nullable: true,
      description: 'The deadline, before the departure.',
    }),
  }),
});

const InputFieldTranslation = builder
  .objectRef<NonNullable<Field['translations']>[number]>('InputFieldTranslation')
  .implement({
    description: 'A question in one further language.',
    fields: (t) =>
      columns(t, {
        language: ['String!', 'The language tag.'],
        name: ['String!', 'The question.'],
        labels: ['[String!]', 'What its `values` are called.'],
      }),
  });

export const InputField = builder.objectRef<Field>('InputField').implement({
  description: 'Something that guests are asked.',
  fields: (t) => ({
    ...columns(t, {
      required: ['Boolean!', 'Whether it must be answered.'],
      values: ['[String!]!', 'The choices, if it has any.'],
      min: ['Int', "An INTEGER's least value, or a STRING's least length."],
      max: ['Int', 'Likewise, the greatest.'],
    }),
    name: t.string({
      description: 'The question, in the first wanted language that has it.',
      resolve: (it, _, ctx) => questionAsRead(ctx, it).name,
    }),
    labels: t.stringList({
      description: 'What to show for each of its `values`, in that language.',
      resolve: (it, _, ctx) => questionAsRead(ctx, it).labels,
    }),
    translations: t.field({
      type: [InputFieldTranslation],
      description: 'It in further languages.',
      resolve: (it) => it.translations ?? [],
    }),
    fieldId: t.exposeString('id', { description: 'By which an answer names it.' }),
    id: t.exposeString('id', {
      description: 'By which an answer names it.',
      deprecationReason:
        "Use `fieldId`. Variants can share this id, so a client's cache mixes up their fields.",
    }),
    dataType: t.expose('dataType', {
      type: enumOf(inputDataType),
      description: 'What kind of answer it takes.',
    }),
    level: t.expose('level', { type: enumOf(inputLevel), description: 'Of whom it is asked.' }),
  }),
});

export const VariantTerms = builder.objectRef<Terms>('VariantTerms').implement({
  description: 'The terms on which a variant is sold, or a booking was.',
  fields: (t) => ({
    ...columns(t, {
      isPrivate: ['Boolean!', "Whether it takes the whole departure, and its product's pool."],
      instantConfirmation: ['Boolean!', 'False: tickets come later.'],
      ticketDelayMinutes: ['Int', 'When later tickets are issued. Null: when staff issue them.'],
      completesInSandbox: [
        'Boolean!',
        "Whether a partner's sandbox booking gets its tickets by itself.",
      ],
    }),
    ticketType: t.expose('ticketType', {
      type: TicketType,
      description: 'The form of its tickets.',
    }),
    inputFields: t.expose('inputFields', {
      type: [InputField],
      description: 'What guests are asked.',
    }),
    cancellationPolicy: t.field({
      type: CancellationPolicy,
      description: 'For cancelling.',
      resolve: (it) => it,
    }),
    reschedulePolicy: t.field({
      type: ReschedulePolicy,
      description: 'For moving.',
      resolve: (it) => it,
    }),
  }),
});
