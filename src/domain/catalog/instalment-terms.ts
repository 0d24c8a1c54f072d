// The shares that a trip asks for between the deposit and the balance.

import { z } from 'zod';
import { addDays } from '../../platform/calendar.ts';
import type { Trip } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { day, decimal, integer, list } from '../../platform/input.ts';
import { toRate, WHOLE } from '../../platform/money.ts';

export const dueFields = {
  dueOn: day.optional().describe('The day on which it is due.'),
  daysBefore: integer(0, 1000).optional().describe('Or how many days before the trip.'),
};

export const MAX_SHARES = 60;

/** A share that says when it is due in exactly one way. */
export function withOneDay<S extends z.ZodType<{ dueOn?: string; daysBefore?: number }>>(
  share: S,
): S {
  return share.refine((it) => (it.dueOn === undefined) !== (it.daysBefore === undefined), {
    path: ['dueOn'],
    error: 'or else daysBefore is required, but not both.',
  });
}

export const instalmentList = list(
  withOneDay(
    z.object({ percent: decimal.describe("Its part of the order's total."), ...dueFields }),
  ).meta({ title: 'InstalmentInput' }),
  MAX_SHARES,
);

export type InstalmentTerm = z.output<typeof instalmentList>[number];

export function instalmentTermsOf({ instalments }: Pick<Trip, 'instalments'>): InstalmentTerm[] {
  return instalments as InstalmentTerm[];
}

export function checkInstalments(terms: readonly InstalmentTerm[] = []): void {
  let together = 0;
  for (const [at, { percent }] of terms.entries()) {
    const field = `instalments[${at}].percent`;
    const rate = toRate(percent, field);
    together += rate;
    if (rate === 0) throw invalid(field, 'must be more than zero.');
    if (together > WHOLE) throw invalid(field, 'brings the instalments to more than 100%.');
  }
}

/** A date that is named stays when the trip moves. */
export function dueDayOf(
  { dueOn, daysBefore = 0 }: Pick<InstalmentTerm, 'dueOn' | 'daysBefore'>,
  departingOn: string,
): { dueOn: string; isFixed: boolean } {
  return { dueOn: dueOn ?? addDays(departingOn, -daysBefore), isFixed: dueOn !== undefined };
}
