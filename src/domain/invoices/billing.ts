// What an order is charged, and what of that stands billed. The difference is left to issue. It is
// judged booking by booking, each with its adjustments, so that a discount is billed with its line.

import type { Invoice, Order } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { byLine } from '../orders/adjustments.ts';
import type { ChargedLine } from './charged-lines.ts';
import { chargedLines } from './charged-lines.ts';
import type { InvoiceLine } from './invoice.ts';
import { linesOf } from './invoice.ts';

export function negated({ tax, total, items, ...line }: InvoiceLine): InvoiceLine {
  const opposite = items?.map((it) => ({ ...it, quantity: -it.quantity }));
  return { ...line, tax: -tax, total: -total, items: opposite };
}

/** Adds up the lines of one booking or adjustment, under the words of the first. Zeros drop out. */
export function netted(lines: readonly ChargedLine[]): InvoiceLine[] {
  const groups = groupBy(lines, (it) => `${it.bookingId} ${it.adjustmentId}`);
  return [...groups.values()].flatMap((alike) => {
    const { places = 0, items, ...line } = byLine(alike)[0] as ChargedLine;
    if (line.total === 0n && line.tax === 0n) return [];
    // A line that bills only a difference is not the price of all the places.
    if (line.total !== alike[0]?.total)
      return { ...line, description: line.description.replace(/ × \d+$/, '') };
    return {
      ...line,
      items,
      description: places > 1 ? `${line.description} × ${places}` : line.description,
    };
  });
}

/** Positive where the lines come to something, and negative where they take something off. */
export function signOf(lines: readonly InvoiceLine[]): number {
  return Math.sign(Number(sum(lines.map((it) => it.total)) || sum(lines.map((it) => it.tax))));
}

export function byBooking(lines: readonly InvoiceLine[]): Map<string, InvoiceLine[]> {
  return groupBy(lines, ({ bookingId }) => bookingId);
}

/** By booking, what is charged less what these documents bill. */
export async function unbilled(
  ctx: Context,
  order: Order,
  documents: readonly Invoice[],
): Promise<Map<string, InvoiceLine[]>> {
  // Newest first, so that what is no longer charged has the words that it had last.
  const billed = documents.toReversed().flatMap(linesOf).map(negated);
  return byBooking(netted([...(await chargedLines(ctx, order)), ...billed]));
}

/** What of an invoice no credit note has taken back. */
export function openLinesOf(invoice: Invoice, documents: readonly Invoice[]): InvoiceLine[] {
  const notes = documents.filter(({ creditsId }) => creditsId === invoice.id);
  return netted([invoice, ...notes].flatMap(linesOf));
}
