// Numbers and stores an invoice or a credit note.
import { dayIn } from '../../platform/calendar.ts';
import type { Invoice, Order, Prisma } from '../../platform/database/client.ts';
import { text } from '../../platform/input.ts';
import { sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { type InvoiceLine, numberOf, storedLines } from './invoice.ts';

export const note = text(1000).optional().describe('Printed on it.');

type Draft = Omit<
  Prisma.InvoiceUncheckedCreateInput,
  | 'workspaceId'
  | 'sandbox'
  | 'orderId'
  | 'sequence'
  | 'lines'
  | 'currency'
  | 'tax'
  | 'total'
  | 'issuedOn'
  | 'createdAt'
>;

/** The counter's row stays locked until the commit, so numbers are given out one at a time. */
export async function issueDocument(
  tx: Context,
  order: Order,
  lines: InvoiceLine[],
  draft: Draft,
): Promise<Invoice> {
  const { id: orderId, workspaceId, sandbox, currency } = order;
  const [{ last: sequence }] = await tx.db.$queryRaw<[{ last: number }]>`
    INSERT INTO "InvoiceCounter" AS c VALUES (${workspaceId}::uuid, ${sandbox}, 1)
    ON CONFLICT ("workspaceId", sandbox) DO UPDATE SET last = c.last + 1 RETURNING last`;
  const createdAt = tx.clock.now();
  const invoice = await tx.db.invoice.create({
    data: {
      ...draft,
      note: [draft.note, tx.workspace.invoiceNote].filter(Boolean).join('\n\n') || draft.note,
      workspaceId,
      sandbox,
      orderId,
      sequence,
      currency,
      createdAt,
      issuedOn: dayIn(tx.workspace.timeZone, createdAt),
      lines: storedLines(lines),
      tax: sum(lines.map(({ tax }) => tax)),
      total: sum(lines.map(({ total }) => total)),
    },
  });
  await emit(tx, 'INVOICE_CREATED', {
    orderId,
    invoiceId: invoice.id,
    kind: invoice.kind,
    number: numberOf(invoice),
  });
  return invoice;
}
