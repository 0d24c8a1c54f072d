import { z } from 'zod';
import { line, list } from '../../platform/input.ts';

export const dateOrder = z
  .enum(['DMY', 'MDY', 'YMD'])
  .meta({ title: 'DateOrder', description: 'The order of day, month and year in a date.' });

export const decimalMark = z
  .enum(['POINT', 'COMMA'])
  .meta({ title: 'DecimalMark', description: 'What stands before the decimals of a number.' });

const mapping = z
  .object({
    heading: line(500).describe("As the file has it, or a column's position: `#3` is the third."),
    column: line().optional().describe('One of `knownColumns`. Without it, the column is ignored.'),
  })
  .meta({ title: 'ColumnMapping' });

export const importOptions = z.object({
  dryRun: z.boolean().default(false).describe('Checks and counts, and stores nothing.'),
  skipBadRows: z
    .boolean()
    .default(false)
    .describe('Imports the rest of a file with bad rows, and hands those back in `skippedFile`.'),
  mapping: list(mapping, 500).default([]).describe('What headings mean, where that is not known.'),
  notify: z
    .boolean()
    .default(true)
    .describe('For trips. False: guests are not told of a new meeting point or length.'),
  sheet: line()
    .optional()
    .describe("The name of a workbook's sheet, where several could be meant."),
  encoding: line(40).optional().describe('For a file in neither Unicode nor Windows-1252.'),
  dateOrder: dateOrder.optional().describe('How to read 03/04/2027, where the file gives no clue.'),
  decimal: decimalMark.optional().describe('How to read 1.234, where the file gives no clue.'),
});

export type ImportOptions = z.input<typeof importOptions>;

export type Settings = z.output<typeof importOptions>;
