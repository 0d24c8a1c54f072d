// A subject as its guest reads it. Staff, filters and webhooks see it as it is stored.

import { translationOf } from '../domain/catalog/texts.ts';
import { tripById } from '../domain/catalog/trip-view.ts';
import type { Context } from '../domain/context/context.ts';
import type { OrderSnapshot } from '../domain/orders/order-snapshot.ts';
import { translatedOrder } from '../domain/orders/translated-order.ts';
import type { Payment, Quotation } from '../platform/database/client.ts';
import { readingAs } from '../platform/languages/reader.ts';
import type { Words } from '../platform/languages/words.ts';
import { wordsOf } from '../platform/languages/words.ts';
import type { Related } from './related.ts';

export type GuestView = Partial<Related> & {
  languages: readonly string[];
  words: Words;
  order?: OrderSnapshot;
};

function translatedPayment(ctx: Context, payment: Payment): Payment {
  const words = wordsOf(ctx, 'lines');
  if (payment.isCredit) return { ...payment, method: words.credit };
  return payment.giftCertificateId ? { ...payment, method: words.giftCertificate } : payment;
}

/** A title that staff wrote stays theirs. */
export async function translatedQuotation<Q extends Quotation>(
  ctx: Context,
  quotation: Q,
): Promise<Q> {
  const { tripId } = (quotation.selection ?? {}) as { tripId?: string };
  const trip = tripId ? await tripById(ctx, tripId) : null;
  const title = trip?.name === quotation.title ? translationOf(ctx, trip, 'name') : undefined;
  return { ...quotation, title: title ?? quotation.title };
}

/** Undefined where no language is given. */
export async function guestViewOf(
  caller: Context,
  about: Related & { order?: OrderSnapshot },
  language: string | null | undefined,
): Promise<GuestView | undefined> {
  if (!language) return undefined;
  const ctx = readingAs(caller, { language });
  const { order, payment, quotation } = about;
  return {
    languages: ctx.languages,
    words: wordsOf(ctx),
    order: order && (await translatedOrder(ctx, order, language)),
    payments: about.payments.map((it) => translatedPayment(ctx, it)),
    payment: payment && translatedPayment(ctx, payment),
    quotation: quotation && (await translatedQuotation(ctx, quotation)),
  };
}
