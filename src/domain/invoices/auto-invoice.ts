// Keeps an order's papers equal to what it is charged. It runs as a job that the outbox queues, so
// no sale waits for the workspace's one invoice counter, and no change is missed.

import type { Invoice, Order, Workspace } from '../../platform/database/client.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { unique } from '../../platform/lists.ts';
import type { Context, Services } from '../context/context.ts';
import type { ClaimedEvent } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { negated, openLinesOf } from './billing.ts';
import type { InvoiceLine } from './invoice.ts';
import { invoicesOf } from './invoice.ts';
import { overbilled, writeCreditNote } from './issue-credit-note.ts';
import { billOrder } from './issue-invoice.ts';

export const INVOICES_TASK = 'invoices';

export interface InvoiceJob {
  workspaceId: string;
  orderId: string;
}

export async function queueInvoicing(
  { db }: Services,
  workspaces: readonly Workspace[],
  events: readonly ClaimedEvent[],
): Promise<void> {
  const changes = events.filter(({ name }) => /^(ORDER_|INVOICE_CREATED$)/.test(name));
  const invoicing = workspaces.filter(({ autoInvoice }) => autoInvoice);
  const jobs = invoicing.flatMap(({ id: workspaceId }) => {
    const own = changes.flatMap((it) => (it.workspaceId === workspaceId && it.orderId) || []);
    return unique(own).map((orderId) => ({
      task: INVOICES_TASK,
      payload: { workspaceId, orderId },
    }));
  });
  await addJobs(db, jobs);
}

/** An invoice for another day than the order now has is credited whole, and billed anew. */
async function creditOf(tx: Context, order: Order, invoice: Invoice): Promise<InvoiceLine[]> {
  const all = await invoicesOf(tx, order.id);
  const open = openLinesOf(invoice, all);
  const isOutdated = open.some(({ suppliedOn }) => suppliedOn && suppliedOn !== order.startingOn);
  return isOutdated ? open.map(negated) : overbilled(tx, order, invoice, all);
}

/** An order that is not confirmed yet, or that another system sold, is left alone until staff bill it. */
async function bringUpToDate(tx: Context, order: Order): Promise<void> {
  const invoices = (await invoicesOf(tx, order.id)).filter(({ kind }) => kind === 'INVOICE');
  const isLeftToStaff = order.status === 'DRAFT' || order.status === 'PENDING' || order.importedAt;
  if (!tx.workspace.autoInvoice || (isLeftToStaff && invoices.length === 0)) return;
  for (const invoice of invoices.toReversed()) {
    const lines = await creditOf(tx, order, invoice);
    if (lines.length > 0) await writeCreditNote(tx, order, invoice, lines);
  }
  await billOrder(tx, order);
}

/** It is safe to repeat. */
export async function invoiceOrder(services: Services, job: InvoiceJob): Promise<void> {
  await withOrder(await systemContextIn(services, job.workspaceId), job.orderId, bringUpToDate);
}
