// What an order is charged now, in the words of an invoice.

import type { Booking, Order } from '../../platform/database/client.ts';
import { dateFormat } from '../../platform/formats.ts';
import { fullNameOf } from '../catalog/products.ts';
import type { Context } from '../context/context.ts';
import type { Adjustment } from '../orders/adjustments.ts';
import { feeAdjustmentsOf, priceAdjustmentsOf, shareOf } from '../orders/adjustments.ts';
import { bookingsOf } from '../orders/find-orders.ts';
import { chargesOf } from '../orders/order-snapshot.ts';
import { isVoid } from '../orders/status.ts';
import { taxed } from '../pricing/totals.ts';
import type { Language } from '../workspaces/workspace-input.ts';
import type { InvoiceItem, InvoiceLine } from './invoice.ts';

const WORDS = {
  en: {
    locale: 'en-GB',
    discount: 'Discount',
    MANUAL: 'Adjustment',
    REFUND: 'Price reduction',
    FEE: 'Fee for a change',
    KEPT_PRICE: 'Agreed price kept',
    CANCELLATION: 'Cancellation fee',
  },
  is: {
    locale: 'is-IS',
    discount: 'Afsláttur',
    MANUAL: 'Leiðrétting',
    REFUND: 'Verðlækkun',
    FEE: 'Breytingargjald',
    KEPT_PRICE: 'Umsamið verð helst',
    CANCELLATION: 'Afbókunargjald',
  },
} satisfies Record<Language, object>;

/** What the guest's page, mails and invoices call it. */
export function adjustmentName(language: string, { kind, reason }: Adjustment): string {
  const name = WORDS[language as Language][kind];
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
  const { language } = ctx.workspace;
  const words = WORDS[language as Language];
  const { tripName, startingOn, endingOn } = order;
  const days = dateFormat(words.locale, { dateStyle: 'long', timeZone: 'UTC' });
  const trip =
    startingOn &&
    `${tripName}, ${days.formatRange(new Date(startingOn), new Date(endingOn ?? startingOn))}`;
  const described = (name: string): Pick<InvoiceLine, 'description' | 'suppliedOn'> =>
    startingOn
      ? { description: `${trip}: ${name}`, suppliedOn: startingOn }
      : { description: name };

  const bookings = isVoid(order) ? [] : await bookingsOf(ctx, order.id);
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
        ...described(adjustmentName(language, it)),
        adjustmentId: it.id,
      })),
    ),
  ];
}
