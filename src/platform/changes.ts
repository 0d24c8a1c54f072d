// A change to a record: a field that is left out stays, and one that is null is cleared.
import { z } from 'zod';

/** The schema of a change to an object of this schema. */
export function changesTo<S extends z.ZodObject>(
  schema: S,
  title: string,
): z.ZodObject<{ [K in keyof S['shape']]: z.ZodOptional<z.ZodNullable<S['shape'][K]>> }> {
  const fields = Object.entries<z.ZodType>(schema.shape).map(([key, field]) => {
    const given = field instanceof z.ZodDefault ? (field.unwrap() as z.ZodType) : field;
    return [key, given.nullish().describe(field.description ?? '')];
  });
  return z.object(Object.fromEntries(fields)).meta({ title }) as never;
}

/** Applies such a change. */
export function changed(before: object, changes: object = {}): Record<string, unknown> {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...before, ...Object.fromEntries(given) });
  return Object.fromEntries(merged.filter(([, value]) => value !== null));
}
