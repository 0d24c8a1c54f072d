import { instantOf } from '../../../platform/calendar.ts';
import { after, DAY } from '../../../platform/clock.ts';
import type { Column } from '../../../platform/csv/columns.ts';
import type { Row } from '../../../platform/csv/row.ts';
import type { Context } from '../../context/context.ts';
import type { RecordRows } from './record-rows.ts';
import { Misfit } from './record-rows.ts';

/** What the steps that read one record share. */
export interface RecordReading {
  ctx: Context;
  rows: RecordRows;
  /** The time of the import, the same for all its records. */
  now: Date;
  /** For the report's notes, should the record be imported. */
  remarks: string[];
}

const EARLIEST = '1971';

/** A past moment, which the file gives in the workspace's zone. One with no time is at noon. */
export function momentIn(
  { ctx, now, remarks }: RecordReading,
  row: Row | undefined,
  column: Column<string>,
): Date | undefined {
  const given = row?.get(column);
  if (!row || !given) return undefined;
  if (given < EARLIEST) throw new Misfit(row, column, `is before ${EARLIEST}.`);
  const local = given.includes('T') ? given : `${given}T12:00`;
  const at = /Z|[+-]\d\d:\d\d$/.test(local)
    ? new Date(local)
    : instantOf(local, ctx.workspace.timeZone);
  if (at < now) return at;
  if (at > after(now, DAY))
    remarks.push(`"${column.title}" is in the future, and was taken as now.`);
  // The time of the import itself stands for no date at all.
  return after(now, -1);
}
