// Conditions on an order: a plain way to write rules on its computed fields.
import { z } from 'zod';
import { OrderStatus } from '../../platform/database/client.ts';
import { line } from '../../platform/input.ts';
import { isNumeric, type MatchMode } from './comparisons.ts';
import type { Rule } from './filter.ts';

const FIELDS = {
  ORDER_STATUS: 'status',
  TOTAL_PRICE: 'totalPrice',
  TOTAL_PAID: 'totalPaid',
  BALANCE: 'balance',
  ORDER_CREATED: 'orderCreated',
  START_DATE: 'startDate',
  END_DATE: 'endDate',
  FULLY_PAID_DATE: 'fullyPaidDate',
  CHECKED_IN: 'checkedIn',
  NO_SHOWS: 'noShows',
} as const;

const OPERATORS = {
  EQUAL: 'Exact',
  NOT_EQUAL: 'NotExact',
  LARGER_THAN: 'Gt',
  SMALLER_THAN: 'Lt',
} as const satisfies Record<string, MatchMode>;

const keysOf = <T extends object>(table: T): (keyof T & string)[] => Object.keys(table) as never;

export const conditionField = z.enum(keysOf(FIELDS)).meta({
  title: 'ConditionField',
  description: 'A date counts in days since: a START_DATE of -7 is a trip that starts in 7 days.',
});

export const conditionOperator = z
  .enum(keysOf(OPERATORS))
  .meta({ title: 'ConditionOperator', description: 'How a field is compared with the value.' });

export const conditionInput = z
  .object({
    field: conditionField.describe('What to look at.'),
    operator: conditionOperator.describe('How to compare it.'),
    value: line(40)
      .toUpperCase()
      .meta({ scalar: 'Value' })
      .describe('A status, an amount in major units, or a number of days or guests.'),
  })
  .superRefine(({ field, operator, value }, check) => {
    const fault = (path: string, message: string): void =>
      check.addIssue({ code: 'custom', path: [path], message });
    if (field !== 'ORDER_STATUS')
      return isNumeric(value) ? undefined : fault('value', 'must be a number.');
    if (!(value in OrderStatus))
      fault('value', `must be one of ${Object.keys(OrderStatus).join(', ')}.`);
    if (!operator.endsWith('EQUAL')) fault('operator', 'must be EQUAL or NOT_EQUAL for a status.');
  })
  .meta({ title: 'ConditionInput' });

export type Condition = z.output<typeof conditionInput>;

export function ruleOf({ field, operator, value }: Condition): Rule {
  return {
    input_key: `order.${FIELDS[field]}`,
    match_mode: OPERATORS[operator],
    target_value: value,
  };
}
