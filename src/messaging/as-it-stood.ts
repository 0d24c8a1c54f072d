// An event may be processed long after it happened. Its messages tell of the status and the money
// of that moment, so that neither their words nor their filters depend on the delay. Names, lines
// and dates are today's, as that is what the reader needs.
import { z } from 'zod';
import { enrollmentStatus } from '../domain/enrollments/find-enrollments.ts';
import { quotationStatus } from '../domain/quotations/quotations.ts';
import type * as Row from '../platform/database/client.ts';
import { sum, toMinor } from '../platform/money.ts';

/** What the SQL function `standing_of` keeps with an order's event. Amounts are minor units. */
export type Standing = {
  status: Row.OrderStatus;
  paid: string;
  refunded: string;
  cancellationFee: string;
  expiresAt: string | null;
  paymentIds?: string[];
  refunds?: Record<string, Row.RefundStatus> | null;
};

export interface Books {
  payments: Row.Payment[];
  refunds: Row.Refund[];
}

export function orderAsItStood(order: Row.Order, standing?: Standing): Row.Order {
  if (!standing) return order;
  const paid = BigInt(standing.paid);
  return {
    ...order,
    status: standing.status,
    paid,
    refunded: BigInt(standing.refunded),
    cancellationFee: BigInt(standing.cancellationFee),
    expiresAt: standing.expiresAt ? new Date(standing.expiresAt) : null,
    fullyPaidAt: paid + BigInt(standing.refunded) >= order.total ? order.fullyPaidAt : null,
  };
}

export function booksAsTheyStood(books: Books, standing?: Standing): Books {
  if (!standing) return books;
  const refunds = books.refunds.flatMap((refund) => {
    const status = standing.refunds?.[refund.id];
    return status ? { ...refund, status } : [];
  });
  const payments = books.payments
    .filter(({ id }) => standing.paymentIds?.includes(id))
    .map((payment) => {
      const own = refunds.filter((it) => it.paymentId === payment.id && it.status !== 'FAILED');
      return { ...payment, refunded: sum(own.map(({ amount }) => amount)) };
    });
  return { payments, refunds };
}

const quotationEvent = z.object({
  quotationStatus,
  title: z.string().nullish(),
  note: z.string().nullish(),
  price: z.string().nullable(),
  currency: z.string(),
  expiresAt: z.coerce.date().nullable(),
  orderId: z.string().nullable().default(null),
});

/** The title and the note are missing from an event whose person was erased. */
export function quotationAsItStood(quotation: Row.Quotation, data: unknown): Row.Quotation {
  const event = quotationEvent.safeParse(data).data;
  if (!event) return quotation;
  const { quotationStatus: status, price, ...fields } = event;
  const minor = price === null ? null : toMinor(price, fields.currency, 'price');
  return { ...quotation, ...fields, status, price: minor };
}

const enrollmentEvent = z.object({
  enrollmentStatus,
  productId: z.string(),
  quantity: z.number(),
  endsAt: z.coerce.date().nullable().default(null),
});

export function enrollmentAsItStood(enrollment: Row.Enrollment, data: unknown): Row.Enrollment {
  const event = enrollmentEvent.safeParse(data).data;
  if (!event) return enrollment;
  const { enrollmentStatus: status, ...fields } = event;
  return { ...enrollment, ...fields, status };
}
