// What an order is charged, and what of that stands billed. The difference is left to issue.
import type { Booking, Invoice, Order } from '../../platform/database/client.ts';
import { allocate, sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { bookingsOf } from '../orders/find-orders.ts';
import { isVoid } from '../orders/status.ts';
import { type InvoiceLine, linesOf } from './invoice.ts';

/** What stands billed for a booking, on these invoices and credit notes together. */
export function billed(
  documents: readonly Invoice[],
  bookingId: string,
): Pick<InvoiceLine, 'tax' | 'total'> {
  const lines = documents.flatMap(linesOf).filter((it) => it.bookingId === bookingId);
  return { tax: sum(lines.map(({ tax }) => tax)), total: sum(lines.map(({ total }) => total)) };
}

/** The same line at a lower total, with that part of its tax. */
export function partOf<L extends Pick<InvoiceLine, 'tax' | 'total'>>(line: L, total: bigint): L {
  const [tax = 0n] = allocate(line.tax, [total, line.total - total]);
  return { ...line, total, tax };
}

/** The bookings at what is charged for them: on a void order, their shares of its fee. */
export async function chargedBookings(tx: Context, order: Order): Promise<Booking[]> {
  const bookings = await bookingsOf(tx, order.id);
  if (!isVoid(order)) return bookings;
  const shares = allocate(
    order.cancellationFee,
    bookings.map(({ total }) => total),
  );
  return bookings.map((booking, at) => partOf(booking, shares[at] ?? 0n));
}
