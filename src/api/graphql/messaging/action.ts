import type {
  SmsContent as Sms,
  TelegramContent as Telegram,
  WebhookContent as Webhook,
} from '../../../messaging/actions/content-input.ts';
import { emailContentOf } from '../../../messaging/actions/email-content.ts';
import type { ActionView } from '../../../messaging/actions/find-actions.ts';
import { channel } from '../../../messaging/deliveries/find-deliveries.ts';
import { isOverridden } from '../../../messaging/director/registry.ts';
import {
  conditionField,
  conditionOperator,
  type Condition as OrderCondition,
} from '../../../messaging/filters/conditions.ts';
import { placement } from '../../../messaging/triggers/trigger-input.ts';
import {
  TriggerKind as KINDS,
  type Trigger as TriggerRow,
} from '../../../platform/database/client.ts';
import { staffOf } from '../../../platform/languages/reader.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import {
  contentOn,
  EmailContent,
  SmsContent,
  TelegramContent,
  WebhookContent,
} from './action-content.ts';

export const Channel = enumOf(channel);
export const Placement = enumOf(placement);
const [Field, Operator] = [enumOf(conditionField), enumOf(conditionOperator)];

const TriggerKind = builder.enumType('TriggerKind', {
  description: 'An event, the daily schedule, a time relative to departure, or a run by hand.',
  values: Object.values(KINDS),
});

const Condition = builder.objectRef<OrderCondition>('Condition').implement({
  description: 'A test of an order.',
  fields: (t) => ({
    field: t.expose('field', { type: Field, description: 'What it looks at.' }),
    operator: t.expose('operator', { type: Operator, description: 'How it compares.' }),
    value: t.expose('value', { type: 'Value', description: 'With what.' }),
  }),
});

export const Trigger = builder.objectRef<TriggerRow>('Trigger').implement({
  description: 'When an action fires.',
  fields: (t) => ({
    ...columns(t, { event: ['String', "The event's name."] }),
    kind: t.expose('kind', { type: TriggerKind, description: 'Which of the four it is.' }),
    minutesBeforeDeparture: t.exposeInt('minutesBefore', {
      nullable: true,
      description: 'Negative: after.',
    }),
    manual: t.field({
      type: Placement,
      nullable: true,
      description: 'Where its button goes.',
      resolve: (it) => placement.safeParse(it.placement).data,
    }),
    conditions: t.field({
      type: [Condition],
      description: 'All must hold.',
      resolve: (it) => it.conditions as OrderCondition[],
    }),
    filter: t.expose('filter', { type: 'JSON', nullable: true, description: 'Must hold as well.' }),
  }),
});

export const Action = builder.objectRef<ActionView>('Action').implement({
  description: 'Who is told what, and when.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The action's id."],
      code: ['String!', 'Names it in webhooks and reports.'],
      name: ['String!', 'For staff.'],
      color: ['String', 'Marks it in lists.'],
      marketing: ['Boolean!', 'Whether it goes only to clients who have agreed.'],
      managed: [
        'Boolean!',
        'Whether it is built in: then only its texts, sender and copies change.',
      ],
      priorityGroup: ['String', 'The group in which it competes.'],
      priority: ['Int!', 'Its rank there.'],
      dispatcherId: ['ID', 'The dispatcher that it is bound to.'],
      segmentIds: ['[ID!]!', 'The segments that it is for. Empty: all clients.'],
    }),
    active: t.boolean({
      description: 'Whether it fires.',
      resolve: (it) => it.activeSince !== null,
    }),
    definedInCode: t.boolean({
      description: 'Whether a registered function makes its messages.',
      resolve: ({ code }) => isOverridden(code),
    }),
    channel: t.expose('channel', { type: Channel, description: 'How it sends.' }),
    triggers: t.expose('triggers', { type: [Trigger], description: 'It fires when any one does.' }),
    email: t.field({
      ...contentOn('EMAIL'),
      type: EmailContent,
      resolve: (action, _, ctx) =>
        action.channel === 'EMAIL' ? emailContentOf(staffOf(ctx.workspace), action) : null,
    }),
    webhook: t.field({ type: WebhookContent, ...contentOn<Webhook>('WEBHOOK') }),
    telegram: t.field({ type: TelegramContent, ...contentOn<Telegram>('TELEGRAM') }),
    sms: t.field({ type: SmsContent, ...contentOn<Sms>('SMS') }),
  }),
});
