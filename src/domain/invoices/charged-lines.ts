// What an order is charged now, in the words of an invoice.

import type { Booking, Order } from '../../platform/database/client.ts';
import { dateFormat } from '../../platform/formats.ts';
import type { Reader } from '../../platform/languages/reader.ts';
import { readingAs } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { fullNameOf } from '../catalog/products.ts';
import type { Context } from '../context/context.ts';
import type { Adjustment } from '../orders/adjustments.ts';
import { feeAdjustmentsOf, priceAdjustmentsOf, shareOf } from '../orders/adjustments.ts';
import { bookingsOf } from '../orders/find-orders.ts';
import { chargesOf } from '../orders/order-snapshot.ts';
import { isVoid } from '../orders/status.ts';
import { translatedOrder } from '../orders/translated-order.ts';
import { taxed } from '../pricing/totals.ts';
import type { InvoiceItem, InvoiceLine } from './invoice.ts';

/** A partner's invoice is for the partner, whatever its guests speak. */
export function invoiceReaderOf(ctx: Context, order: Order): Context {
  return readingAs(ctx, order.partnerId ? {} : order);
}

/** What the guest's page, mails and invoices call it. */
export function adjustmentName(reader: Reader, { kind, reason }: Adjustment): string {
  const name = wordsOf(reader, 'lines')[kind];
  if (!reason) return name;
  return kind === 'MANUAL' ? reason : `${name} (${reason})`;
}

export interface ChargedLine extends InvoiceLine {
  /** How many travellers a booking is for. */
  places?: number;
}

function itemsOf(booking: Booking, discountName: string): InvoiceItem[] {
  const { taxRate: rate, taxIncluded: included, discount, productName } = booking;
  const net = (amount: bigint): bigint =>
    included ? amount - taxed(amount, { name: '', rate, included }).tax : amount;
  const items = chargesOf(booking).map(({ label, quantity, unitPrice }) => ({
    label: label ?? productName,
    quantity,
    unitPrice: String(net(unitPrice)),
  }));
  const off = { label: discountName, quantity: 1, unitPrice: String(-net(discount)) };
  return discount > 0n ? [...items, off] : items;
}

/** Its bookings and their adjustments or, once it is cancelled, its fee. */
export async function chargedLines(ctx: Context, order: Order): Promise<ChargedLine[]> {
  const reader = invoiceReaderOf(ctx, order);
  const words = wordsOf(reader);
  const lines = isVoid(order) ? [] : await bookingsOf(ctx, order.id);
  const billed = { ...order, language: reader.languages[0] ?? null, bookings: lines };
  const { tripName, startingOn, endingOn, bookings } = await translatedOrder(ctx, billed);
  const days = dateFormat(words.locale, { dateStyle: 'long', timeZone: 'UTC' });
  const trip =
    startingOn &&
    `${tripName}, ${days.formatRange(new Date(startingOn), new Date(endingOn ?? startingOn))}`;
  const described = (name: string): Pick<InvoiceLine, 'description' | 'suppliedOn'> =>
    startingOn
      ? { description: `${trip}: ${name}`, suppliedOn: startingOn }
      : { description: name };

  const adjustments = isVoid(order) ? feeAdjustmentsOf(order) : priceAdjustmentsOf(order);
  return [
    ...bookings.map((booking) => ({
      ...shareOf(booking),
      ...described(fullNameOf(booking.productName, booking.variantName)),
      items: itemsOf(booking, words.discount),
      places: booking.places,
    })),
    ...adjustments.flatMap((it) =>
      it.shares.map((share) => ({
        ...share,
        ...described(adjustmentName(reader, it)),
        adjustmentId: it.id,
      })),
    ),
  ];
}
