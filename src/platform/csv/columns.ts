import { z } from 'zod';
import { unwrap } from '../input.ts';

export type Kind = 'text' | 'integer' | 'decimal' | 'day' | 'date' | 'time' | 'boolean';

export interface Column<Value = unknown> {
  title: string;
  /** Other headings that mean this column. */
  aliases: string[];
  /** Headings that mean it only where the file has no better one, best first. */
  standIns?: string[];
  /** Whether an empty cell is filled from the next stand-in, as one phone number is by another. */
  fillsIn?: boolean;
  /** Those of its headings that may well mean something else, so that the report says so. */
  vague?: string[];
  /** A decimal is in the workspace's currency, unless this is its unit or its currency's column. */
  unit?: '%' | 'hours' | Column;
  /** A date that tells when something happened, and so may have seconds and an offset. */
  isLogged?: boolean;
  kind: Kind;
  isList: boolean;
  schema: z.ZodType<Value>;
}

/** The columns of one kind of record, by the names of its fields. */
export type Columns = Record<string, Column>;

export type ValuesOf<C extends Columns> = { [F in keyof C]?: z.output<C[F]['schema']> };

function kindOf(field: z.ZodType): Kind {
  const schema = unwrap(field);
  if (schema instanceof z.ZodArray) return kindOf(schema.element as z.ZodType);
  if (schema instanceof z.ZodNumber) return 'integer';
  if (schema instanceof z.ZodBoolean) return 'boolean';
  const scalar = schema.meta()?.scalar;
  return scalar === 'Decimal' ? 'decimal' : scalar === 'Date' ? 'day' : 'text';
}

/** A column whose cells are read, and then checked, as the schema of an input says. */
export function column<V>(title: string, schema: z.ZodType<V>, ...aliases: string[]): Column<V> {
  const isList = unwrap(schema) instanceof z.ZodArray;
  return { title, aliases, kind: kindOf(schema), isList, schema };
}

/** What one kind of file can hold. */
export interface Layout {
  columns: Column[];
  /** A header has at least one of these. */
  keys: Column[];
}

/** "First name", "first_name" and "FirstName" are one heading. */
export function headingKey(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export function sameLineBreaks(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
