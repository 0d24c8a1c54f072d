// What a recurrence rule means. Rules speak of wall-clock times, so 09:00 stays 09:00 all year.
import { z } from 'zod';
import { addDays, daysBetween } from '../../platform/calendar.ts';
import type { RecurrenceRule } from '../../platform/database/client.ts';
import { day, integer, list, timeOfDay } from '../../platform/input.ts';
import { type Start, startOf } from './departures.ts';

const WEEKDAYS = [
  'MONDAY',
  'TUESDAY',
  'WEDNESDAY',
  'THURSDAY',
  'FRIDAY',
  'SATURDAY',
  'SUNDAY',
] as const;

export const weekday = z
  .enum(WEEKDAYS)
  .meta({ title: 'Weekday', description: 'A day of the week.' });

const exception = z
  .string()
  .refine(
    (it) => day.safeParse(it.length === 5 ? `2000-${it}` : it).success,
    'must be a day (2027-06-17) or a day of every year (06-17).',
  );

export const ruleInput = z
  .object({
    times: list(timeOfDay, 48).min(1, 'must have a time.').describe('Local times, such as 09:00.'),
    weekdays: list(weekday, 7).default([]).describe('Left out: every day of the week.'),
    months: list(integer(1, 12), 12).default([]).describe('From 1 to 12. Left out: all year.'),
    monthDays: list(integer(1, 31), 31).default([]).describe('From 1 to 31. Left out: all.'),
    everyWeeks: integer(1, 52).default(1).describe('2: every other week, from the week of `from`.'),
    from: day.optional().describe('The first day. Left out: today.'),
    until: day.optional().describe('The last day. Left out: no end.'),
    except: list(exception, 1000)
      .default([])
      .describe('Days to skip: 2027-06-17, or 06-17 yearly.'),
    capacity: integer(0).optional().describe('Of each departure. Left out: unlimited.'),
  })
  .refine(({ from, until }) => !from || !until || from <= until, {
    path: ['until'],
    error: 'is before from.',
  })
  .meta({ title: 'RecurrenceRuleInput' });

export const ruleList = list(ruleInput, 24);

const weekdayIndex = (date: string): number => (new Date(date).getUTCDay() + 6) % 7;

function fallsOn(rule: RecurrenceRule, date: string): boolean {
  const allows = <T>(allowed: T[], value: T): boolean =>
    allowed.length === 0 || allowed.includes(value);
  const week = Math.floor((daysBetween(rule.from, date) + weekdayIndex(rule.from)) / 7);
  return (
    date >= rule.from &&
    date <= (rule.until ?? date) &&
    week % rule.everyWeeks === 0 &&
    allows<unknown>(rule.weekdays, WEEKDAYS[weekdayIndex(date)]) &&
    allows(rule.months, Number(date.slice(5, 7))) &&
    allows(rule.monthDays, Number(date.slice(8))) &&
    !rule.except.some((skipped) => date.endsWith(skipped))
  );
}

export type Occurrence = Start & { capacity: number | null };

/** The departures of these days. Where rules meet, the later one's capacity holds. */
export function* occurrences(
  rules: readonly RecurrenceRule[],
  timeZone: string,
  days: { from: string; to: string },
): Generator<Occurrence> {
  for (let date = days.from; date <= days.to; date = addDays(date, 1)) {
    const ofDay = new Map<string, Occurrence>();
    for (const { times, capacity } of rules.filter((rule) => fallsOn(rule, date))) {
      for (const time of times) {
        const start = startOf(`${date}T${time}`, timeZone);
        ofDay.set(start.localStartsAt, { ...start, capacity });
      }
    }
    yield* ofDay.values();
  }
}
