import { z } from 'zod';
import { eventName, OTHER_CAUSES } from '../../domain/events/publish-event.ts';
import type { Prisma, Trigger, TriggerKind } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { integer, jsonObject, list } from '../../platform/input.ts';
import { type Condition, conditionInput, ruleOf } from '../filters/conditions.ts';
import { TRIGGER_KEYS } from '../filters/facts.ts';
import type { Filter } from '../filters/filter.ts';
import { parseFilter } from '../filters/parse-filter.ts';

export const placement = z
  .enum(['ORDER_ITEM_OVERVIEW', 'ORDER_TOP_MENU', 'INVOICE_LIST_MENU', 'PAYMENT_REMINDER_DIALOG'])
  .meta({
    title: 'Placement',
    description: "Where an admin interface shows a manual action's button.",
  });

const YEAR_IN_MINUTES = 366 * 24 * 60;

export const triggerInput = z
  .object({
    event: eventName.optional().describe("An event's name, such as ORDER_CONFIRMED."),
    daily: z
      .boolean()
      .optional()
      .describe("Or: looks at every order at 02:00 in the workspace's zone."),
    manual: placement.optional().describe('Or: fires when staff run it.'),
    minutesBeforeDeparture: integer(-YEAR_IN_MINUTES, YEAR_IN_MINUTES)
      .optional()
      .describe('Or: fires this long before each confirmed order departs. Negative: after.'),
    conditions: list(conditionInput, 50).default([]).describe('On the order. All must hold.'),
    filter: jsonObject.optional().describe('An And/Or tree of rules, which must hold as well.'),
  })
  .meta({ title: 'TriggerInput' });

export type TriggerRow = Omit<Prisma.TriggerCreateManyInput, 'actionId'>;

export function triggerRow(input: z.output<typeof triggerInput>, at: string): TriggerRow {
  const { event, daily, manual, minutesBeforeDeparture: minutesBefore, conditions, filter } = input;
  const given = {
    EVENT: event,
    SCHEDULE: daily || undefined,
    MANUAL: manual,
    DEPARTURE: minutesBefore,
  };
  const [kind, ...others] = (Object.keys(given) as TriggerKind[]).filter(
    (it) => given[it] !== undefined,
  );
  if (!kind || others.length > 0) {
    throw invalid(at, 'must have exactly one of event, daily, manual and minutesBeforeDeparture.');
  }
  if (event && OTHER_CAUSES.includes(event)) {
    throw invalid(`${at}.event`, 'is no event. Use daily, manual or minutesBeforeDeparture.');
  }
  const tree =
    filter && (parseFilter(filter, TRIGGER_KEYS, `${at}.filter`) as Prisma.InputJsonObject);
  return { kind, event, placement: manual, minutesBefore, conditions, filter: tree };
}

export function triggerRows(triggers: z.output<typeof triggerInput>[]): TriggerRow[] {
  return triggers.map((trigger, index) => triggerRow(trigger, `triggers[${index}]`));
}

/** A trigger's conditions and its filter, as one tree. */
export function filterOf({ conditions, filter }: Trigger): Filter {
  const rules = (conditions as Condition[]).map((condition) => ({ Rule: ruleOf(condition) }));
  return { mode: 'And', items: filter ? [...rules, filter as Filter] : rules };
}
