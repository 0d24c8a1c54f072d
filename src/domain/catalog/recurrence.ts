// What a recurrence rule means. Rules speak of wall-clock times, so 09:00 stays 09:00 all year.
import { z } from 'zod';
import { addDays, daysBetween, startOfDay } from '../../platform/calendar.ts';
import { after, DAY } from '../../platform/clock.ts';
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

export function weekdayOf(date: string): z.output<typeof weekday> {
  return WEEKDAYS[weekdayIndex(date)] as z.output<typeof weekday>;
}

function fallsOn(rule: RecurrenceRule, date: string): boolean {
  const allows = <T>(allowed: T[], value: T): boolean =>
    allowed.length === 0 || allowed.includes(value);
  const week = Math.floor((daysBetween(rule.from, date) + weekdayIndex(rule.from)) / 7);
  return (
    date >= rule.from &&
    date <= (rule.until ?? date) &&
    week % rule.everyWeeks === 0 &&
    allows(rule.weekdays, weekdayOf(date)) &&
    allows(rule.months, Number(date.slice(5, 7))) &&
    allows(rule.monthDays, Number(date.slice(8))) &&
    !rule.except.includes(date) &&
    !rule.except.includes(date.slice(5))
  );
}

export type Occurrence = Start & { capacity: number | null };

/** Working out an instant is slow, so a day with no clock change is counted from its midnight. */
function startsOn(date: string, timeZone: string): (time: string) => Start {
  const midnight = startOfDay(date, timeZone);
  const isPlain = startOfDay(addDays(date, 1), timeZone).getTime() === midnight.getTime() + DAY;
  return (time) => {
    const localStartsAt = `${date}T${time}`;
    if (!isPlain) return startOf(localStartsAt, timeZone);
    const sinceMidnight = Date.parse(`${localStartsAt}Z`) - Date.parse(date);
    return { localStartsAt, startsAt: after(midnight, sinceMidnight) };
  };
}

/** The departures of one day, by local time. Where rules meet, the later one's capacity holds. */
export function occurrencesOn(
  rules: readonly RecurrenceRule[],
  timeZone: string,
  date: string,
): Map<string, Occurrence> {
  const ofDay = new Map<string, Occurrence>();
  const due = rules.filter((rule) => fallsOn(rule, date));
  if (due.length === 0) return ofDay;
  const startAt = startsOn(date, timeZone);
  for (const { times, capacity } of due) {
    for (const start of times.map(startAt)) ofDay.set(start.localStartsAt, { ...start, capacity });
  }
  return ofDay;
}

export function* occurrences(
  rules: readonly RecurrenceRule[],
  timeZone: string,
  days: { from: string; to: string },
): Generator<Occurrence> {
  for (let date = days.from; date <= days.to; date = addDays(date, 1)) {
    yield* occurrencesOn(rules, timeZone, date).values();
  }
}
