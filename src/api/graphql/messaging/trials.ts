// Trying an action out: previews, explanations and test sends.
import {
  previewAction,
  previewRequest,
  testAction,
  testRequest,
} from '../../../messaging/render/preview-action.ts';
import {
  type Explanation,
  explainAction,
  explanationRequest,
  type TriggerExplanation as ForTrigger,
} from '../../../messaging/triggers/explain-action.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Channel, Trigger } from './action.ts';
import { Delivery } from './deliveries.ts';
import { Message } from './message.ts';

const Preview = builder
  .objectRef<Awaited<ReturnType<typeof previewAction>>[number]>('MessagePreview')
  .implement({
    description: 'What one recipient would get.',
    fields: (t) => ({
      ...columns(t, {
        recipient: ['String!', 'Where it would go.'],
        problem: ['String', 'Why it could not be sent.'],
      }),
      channel: t.expose('channel', { type: Channel, description: 'How it would travel.' }),
      message: t.expose('message', { type: Message, nullable: true, description: 'The message.' }),
    }),
  });

const RuleResult = builder.objectRef<ForTrigger['rules'][number]>('RuleResult').implement({
  description: 'One rule or condition of a trigger, and how it came out.',
  fields: (t) => ({
    key: t.exposeString('input_key', { description: 'What it looks at.' }),
    matchMode: t.exposeString('match_mode', { description: 'How it compares.' }),
    target: t.field({
      type: 'JSON',
      nullable: true,
      description: 'With what.',
      resolve: (it) => it.target_value,
    }),
    actual: t.field({
      type: 'JSON',
      nullable: true,
      description: 'What it found.',
      resolve: (it) => it.actual,
    }),
    holds: t.exposeBoolean('holds', { description: 'Whether it holds.' }),
  }),
});

const TriggerExplanation = builder.objectRef<ForTrigger>('TriggerExplanation').implement({
  description: 'What one trigger would do.',
  fields: (t) => ({
    ...columns(t, {
      fires: ['Boolean!', 'Whether the action would fire by it, were its moment now.'],
      reason: ['String!', 'Why, or why not.'],
      hasOccurred: ['Boolean', 'Whether the order has had its event.'],
    }),
    trigger: t.expose('trigger', { type: Trigger, description: 'The trigger.' }),
    rules: t.expose('rules', { type: [RuleResult], description: 'Its rules.' }),
  }),
});

const ActionExplanation = builder.objectRef<Explanation>('ActionExplanation').implement({
  description: 'Why an action would fire or not, and what it has sent.',
  fields: (t) => ({
    ...columns(t, {
      wouldFire: ['Boolean!', 'Whether any trigger would fire it.'],
      reason: ['String!', 'Why, or why not.'],
    }),
    triggers: t.expose('triggers', { type: [TriggerExplanation], description: 'Each trigger.' }),
    deliveries: t.expose('deliveries', {
      type: [Delivery],
      description: 'What it has sent about the order.',
    }),
  }),
});

builder.queryFields((t) => ({
  previewAction: t.field({
    type: [Preview],
    description: 'Renders an action for a real or a sample order, and sends nothing.',
    permission: 'manageActions',
    args: { input: inputArg(t, previewRequest) },
    resolve: (_, { input }, ctx) => previewAction(ctx, input),
  }),
  explainAction: t.field({
    type: ActionExplanation,
    description: 'Tells why an action did or would not fire for an order or a payload.',
    permission: 'manageActions',
    args: { input: inputArg(t, explanationRequest) },
    resolve: (_, { input }, ctx) => explainAction(ctx, input),
  }),
}));

builder.mutationField('testAction', (t) =>
  t.field({
    type: [Delivery],
    description: 'Sends an action once, to one recipient and with no copies.',
    permission: 'manageActions',
    args: { input: inputArg(t, testRequest) },
    resolve: (_, { input }, ctx) => testAction(ctx, input),
  }),
);
