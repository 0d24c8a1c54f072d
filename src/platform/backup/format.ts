// The backup file, as docs/backup.md describes it. Every later release must read this version.
import { z } from 'zod';

export const FORMAT_VERSION = 1;

/** The first line. Whatever else a version changes, it starts with `waypostBackup`. */
export const header = z.object({
  waypostBackup: z.literal(FORMAT_VERSION),
  release: z.string(),
  madeAt: z.string(),
  migrations: z.array(z.string()),
  /** Tells whether a secret is the right one. Null where the command was not given it. */
  secretStamp: z.string().nullable(),
});

export type Header = z.output<typeof header>;

/** The line that opens each part. Rows follow a table's and the jobs'. */
export const part = z.discriminatedUnion('part', [
  z.object({ part: z.literal('table'), name: z.string(), columns: z.array(z.string()) }),
  z.object({ part: z.literal('jobs') }),
  z.object({ part: z.literal('sequence'), name: z.string(), value: z.string() }),
  z.object({ part: z.literal('end') }),
]);

export type Part = z.output<typeof part>;

/** COPY doubles each backslash in a value, so no row can look like this. */
export const END_OF_ROWS = '\\.\n';

export function lineOf(value: Header | Part): string {
  return `${JSON.stringify(value)}\n`;
}
