import { z } from 'zod';
import { isId } from '../../platform/crypto.ts';
import {
  JournalAccount,
  type JournalEntry,
  JournalEntryKind,
  type Prisma,
} from '../../platform/database/client.ts';
import { id, list, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import type { Context } from '../context/context.ts';
import { journalRange, openJournal } from './open-journal.ts';

export const journalAccount = z.enum(JournalAccount).meta({
  title: 'JournalAccount',
  description:
    'The chart of accounts: four assets, three liabilities, two kinds of income, and what was imported.',
});

export const entryKind = z
  .enum(JournalEntryKind)
  .meta({ title: 'JournalEntryKind', description: 'What an entry is for.' });

export const entryFilter = journalRange
  .extend({
    orderId: id.optional().describe('Of this order.'),
    account: journalAccount.optional().describe('With this account on either side.'),
    kinds: list(entryKind).optional().describe('Of any of these kinds.'),
  })
  .meta({ title: 'JournalEntryFilter' });

export const ENTRY_SORTS = sortsOf('JournalEntry', { DAY: ['day', 'text'] });

/** An entry as an accountant reads it. One that takes another back has its sides swapped. */
export type ShownEntry = JournalEntry & { isReversal: boolean };

export function shown(entry: JournalEntry): ShownEntry {
  const { debit, credit, amount } = entry;
  if (amount > 0n) return { ...entry, isReversal: false };
  return { ...entry, debit: credit, credit: debit, amount: -amount, isReversal: true };
}

/** By day, and within one as they were posted. */
export async function listEntries(
  ctx: Context,
  filter: z.input<typeof entryFilter> | null | undefined,
  page: PageRequest,
): Promise<Page<ShownEntry>> {
  const { db, workspace } = ctx;
  const { orderId, account, kinds, ...range } = parse(entryFilter, filter ?? {}, 'filter');
  const { from, to } = await openJournal(ctx, range, 'filter.to');
  const where: Prisma.JournalEntryWhereInput = {
    workspaceId: workspace.id,
    day: { gte: from, lte: to },
    orderId,
    kind: kinds && { in: kinds },
    OR: account && [{ debit: account }, { credit: account }],
  };
  return paginate({ ...page, sort: page.sort ?? { by: 'DAY' } }, 'oldestFirst', {
    read: async (slice) =>
      (await db.journalEntry.findMany({ ...slice, where: { AND: [where, slice.where] } })).map(
        shown,
      ),
    count: () => db.journalEntry.count({ where }),
    sorts: ENTRY_SORTS,
    max: 1000,
  });
}

/** An id is known only from a reading, so the journal needs no opening for this. */
export async function findEntry(ctx: Context, entryId: string): Promise<ShownEntry | null> {
  if (!isId(entryId)) return null;
  const where = { id: entryId, workspaceId: ctx.workspace.id };
  const entry = await ctx.db.journalEntry.findUnique({ where });
  return entry && shown(entry);
}
