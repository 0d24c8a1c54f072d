import { z } from 'zod';
import type { Column } from '../../../platform/csv/columns.ts';
import { column } from '../../../platform/csv/columns.ts';
import { currency, decimal } from '../../../platform/input.ts';

/** Of the other headings that a file has, the first is read. */
export function headed<V>(title: string, schema: z.ZodType<V>, ...standIns: string[]): Column<V> {
  return { ...column(title, schema), standIns };
}

export function moment(title: string, ...standIns: string[]): Column<string> {
  return { ...headed(title, z.string(), ...standIns), kind: 'date', isLogged: true };
}

export const CURRENCY = headed('Currency', currency, 'Sale currency', 'Order currency');

export function money(title: string, ...standIns: string[]): Column<string> {
  return { ...headed(title, decimal, ...standIns), unit: CURRENCY };
}
