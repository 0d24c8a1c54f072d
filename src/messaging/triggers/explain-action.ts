import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { eventName } from '../../domain/events/publish-event.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { timelineOf } from '../../domain/orders/timeline.ts';
import { TICKETED } from '../../domain/tickets/tickets.ts';
import type { Delivery, Trigger } from '../../platform/database/client.ts';
import { id, jsonObject, parse } from '../../platform/input.ts';
import { type ActionView, requireAction } from '../actions/find-actions.ts';
import { deliveriesOfOrder } from '../deliveries/find-deliveries.ts';
import { factsOf } from '../filters/facts.ts';
import { type Rule, ruleHolds, rulesIn, valueAt } from '../filters/filter.ts';
import { type Subject, subjectOf } from '../subject.ts';
import { type Automations, automationsOf } from './automations.ts';
import { filterOf } from './trigger-input.ts';
import { type Fits, judgeFor, type Verdict } from './verdict.ts';

export const explanationRequest = z
  .object({
    actionId: id.describe('The action.'),
    orderId: id.optional().describe('The order, as it stands now.'),
    event: eventName.optional().describe('Looks only at the triggers for this event.'),
    data: jsonObject.default({}).describe("The event's payload."),
  })
  .meta({ title: 'ExplainActionInput' });

export interface TriggerExplanation {
  trigger: Trigger;
  fires: boolean;
  reason: string;
  /** Whether the order has had the trigger's event. Null for other triggers. */
  hasOccurred: boolean | null;
  rules: (Rule & { actual: unknown; holds: boolean })[];
}

export interface Explanation {
  wouldFire: boolean;
  reason: string;
  triggers: TriggerExplanation[];
  /** What the action has in fact sent about the order. */
  deliveries: Delivery[];
}

export function reasonFor(verdict: Verdict, cause: string): string {
  if (verdict.outcome === 'OUTRANKED')
    return `"${verdict.by.name}" outranks it in its priority group.`;
  return {
    FIRES: `It fires on ${cause}.`,
    INACTIVE: 'It is switched off.',
    NOT_TRIGGERED: `It has no trigger for ${cause}.`,
    FILTERED: 'Its conditions do not hold.',
    NOT_IN_SEGMENT: 'The client is in none of its segments.',
    NO_CONSENT: 'It is marketing, and the client has not agreed.',
  }[verdict.outcome];
}

interface Case {
  automations: Automations;
  action: ActionView;
  subject: Subject;
  history: { name: string; at: Date }[];
}

/** The events of one change are stamped one after another, so up to this many ms apart. */
const SAME_CHANGE = 10;

/** Why a timed trigger never looks at this order, if so. */
function whyPassedOver({ kind }: Trigger, { order }: Subject): string | undefined {
  if (!order || kind === 'EVENT' || kind === 'MANUAL') return undefined;
  if (order.sandbox) return 'Timed triggers pass over sandbox orders.';
  if (kind === 'SCHEDULE') return undefined;
  if (!order.startsAt) return 'The order has no departure.';
  return TICKETED.includes(order.status)
    ? undefined
    : `The order is ${order.status}, and so does not depart.`;
}

async function explainTrigger(
  ctx: Context,
  trigger: Trigger,
  { automations, action, history, ...given }: Case,
): Promise<TriggerExplanation> {
  const name = trigger.event ?? trigger.kind;
  const past = history.findLast((moment) => moment.name === name);
  const together =
    past &&
    history
      .filter(({ at }) => Math.abs(at.getTime() - past.at.getTime()) <= SAME_CHANGE)
      .map((it) => it.name);
  const subject = { ...given.subject, cause: { ...given.subject.cause, name, together } };
  const fits: Fits = (other, event) =>
    other.actionId === action.id
      ? other.id === trigger.id
      : trigger.kind !== 'MANUAL' &&
        (other.event ?? other.kind) === event &&
        other.minutesBefore === trigger.minutesBefore;
  const verdict = (await judgeFor(ctx, automations, subject, fits))(action);

  const facts = factsOf(subject);
  const rules = rulesIn(filterOf(trigger)).map((rule) => ({
    ...rule,
    actual: valueAt(facts, rule.input_key) ?? null,
    holds: ruleHolds(rule, facts),
  }));
  const failed = rules
    .filter(({ holds }) => verdict.outcome === 'FILTERED' && !holds)
    .map(
      (it) =>
        ` ${it.input_key} is ${JSON.stringify(it.actual)}, which fails ${it.match_mode} ${JSON.stringify(it.target_value)}.`,
    );
  const passedOver = whyPassedOver(trigger, subject);
  const hasOccurred = trigger.event && subject.order ? past !== undefined : null;
  const pending = hasOccurred === false ? ' The order has not had that event.' : '';
  return {
    trigger,
    rules,
    hasOccurred,
    fires: verdict.outcome === 'FIRES' && !passedOver,
    reason: passedOver ?? reasonFor(verdict, name) + failed.join('') + pending,
  };
}

export async function explainAction(
  ctx: Context,
  input: z.input<typeof explanationRequest>,
): Promise<Explanation> {
  const { actionId, orderId, event, data } = parse(explanationRequest, input);
  const action = await requireAction(ctx, actionId, 'actionId');
  const order = orderId ? await requireOrder(ctx, orderId, 'orderId') : undefined;
  const given = {
    action,
    automations: await automationsOf(ctx),
    subject: await subjectOf(ctx, { key: '', name: 'TEST', at: ctx.clock.now(), data }, order),
    history: order ? await timelineOf(ctx, order.id) : [],
  };
  const asked = action.triggers.filter(
    (it) => (it.event ?? it.kind) === (event ?? it.event ?? it.kind),
  );
  const triggers = await Promise.all(asked.map((trigger) => explainTrigger(ctx, trigger, given)));
  const firing = triggers.filter(({ fires }) => fires);
  const decisive = firing.find(({ hasOccurred }) => hasOccurred) ?? firing[0] ?? triggers[0];
  const sent = order ? await deliveriesOfOrder(ctx, order.id) : [];
  return {
    wouldFire: decisive?.fires ?? false,
    reason: decisive?.reason ?? reasonFor({ outcome: 'NOT_TRIGGERED' }, event ?? 'anything'),
    triggers,
    deliveries: sent.filter((delivery) => delivery.actionId === action.id),
  };
}
