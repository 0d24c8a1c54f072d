import { z } from 'zod';
import { tripById } from '../../domain/catalog/trip-view.ts';
import { checkOut } from '../../domain/checkout/check-out.ts';
import type { Context } from '../../domain/context/context.ts';
import { findOrder, findPublicUrl, orderStatus } from '../../domain/orders/find-orders.ts';
import { orderInput, paymentIntention } from '../../domain/orders/order-input.ts';
import type { Conflict } from '../../domain/orders/order-snapshot.ts';
import { snapshotOf } from '../../domain/orders/order-snapshot.ts';
import { isVoid, PAYMENT_STATUSES, paymentStatusOf } from '../../domain/orders/status.ts';
import { openLinkOf } from '../../domain/payments/find-payments.ts';
import { providerFor } from '../../domain/payments/providers.ts';
import { scheduleOf } from '../../domain/pricing/payment-schedule.ts';
import { dayIn } from '../../platform/calendar.ts';
import type { Order } from '../../platform/database/client.ts';
import { notFound, WaypostError } from '../../platform/errors.ts';
import { day, id, instant, line } from '../../platform/input.ts';
import type { Envelope } from './endpoint.ts';
import { paymentShares, paymentSharesOf } from './payment-schedule.ts';
import { orderPickup, orderPickupOf } from './pickups.ts';
import { inputFieldsOf, missingAnswer, missingAnswersIn } from './questions.ts';
import { selectionOf, selectionRequest, withRestFieldNames } from './selection.ts';
import { amount, major, majorOrNull, pascalCase, pascalEnum, pascalInput } from './values.ts';

export const orderRequest = z
  .object({
    tripId: id.describe('The trip.'),
    ...selectionRequest.shape,
    client: orderInput.shape.client,
    language: orderInput.shape.language,
    participants: orderInput.shape.participants,
    customerReference: orderInput.shape.customerReference,
    externalReferences: orderInput.shape.externalReferences,
    giftCertificateCode: orderInput.shape.giftCertificateCode,
    marketingConsent: orderInput.shape.marketingConsent,
    acceptedTermsVersion: orderInput.shape.acceptedTermsVersion,
    paymentIntention: pascalInput(paymentIntention.options)
      .optional()
      .describe('Default PayInFull.'),
  })
  .meta({ title: 'OrderRequest' });

export const order = z
  .object({
    orderId: id.describe('What `getOrder` takes.'),
    orderCode: z.string().describe('Short, and easy to read aloud: K7QM-3XFD.'),
    currency: z.string().describe('The ISO 4217 code of its amounts.'),
    language: z.string().describe("The guest's language as it was given, or else the workspace's."),
    price: amount.describe('The total.'),
    paymentSchedule: paymentShares.describe('What is due when. Empty once it is cancelled.'),
    depositAmount: amount.nullable().describe('The deposit, if the customer chose to pay one.'),
    status: pascalEnum(orderStatus.options).describe('Where it stands.'),
    paymentStatus: pascalEnum(PAYMENT_STATUSES).describe('How much of it is paid.'),
    createdOn: instant.describe('When it was made.'),
    termsAcceptedOn: instant
      .nullable()
      .describe('When its terms were accepted. Null: they are not.'),
    startingOn: day.nullable().describe('The first local day.'),
    endingOn: day.nullable().describe('The last local day.'),
    fullyPaidOn: day.nullable().describe("In the workspace's zone. Null until it is paid."),
    pickup: orderPickup.optional().describe('Where its party is fetched. Left out: nowhere.'),
    missingAnswers: z
      .array(missingAnswer)
      .optional()
      .describe('The required questions that are unanswered. Left out: none.'),
  })
  .meta({ title: 'Order' });

const conflict = z
  .object({
    code: z.string().describe('SEAT_TAKEN or PAYMENT_LINK_FAILED.'),
    message: z.string().describe('The same, in words.'),
    productId: id.optional().describe('The product whose seat it was.'),
    seat: z.string().optional().describe('The seat that went to another order.'),
  })
  .meta({ title: 'Conflict' });

export const createdOrder = order
  .extend({
    paymentProvider: z.string().nullable().describe('Null where no provider takes the payment.'),
    paymentUrl: z.string().nullable().describe('Where to send the customer to pay.'),
    paymentFormData: z
      .record(z.string(), z.string())
      .nullable()
      .describe('Where it is not null, the browser must POST these fields to paymentUrl.'),
    conflicts: z.array(conflict).describe('What went wrong without stopping the order.'),
  })
  .meta({ title: 'CreatedOrder' });

export const orderLookUp = z.object({
  code: line(100).describe("The order's code, in any letter case."),
  email: line(254).describe("The client's address."),
});

export const publicUrl = z
  .object({ url: z.url().describe('Whoever has it can see the order.') })
  .meta({ title: 'PublicUrl' });

async function orderOf(ctx: Context, row: Order): Promise<z.output<typeof order>> {
  const { workspace } = ctx;
  // An order on a trip that asks nothing is answered with no further read.
  const trip = row.tripId ? await tripById(ctx, row.tripId) : null;
  const asks = trip?.products.some(({ variants }) => variants.some((it) => inputFieldsOf(ctx, it)));
  return {
    orderId: row.id,
    orderCode: row.code,
    currency: row.currency,
    language: row.language ?? workspace.language,
    price: major(row.total, row.currency),
    paymentSchedule: paymentSharesOf(isVoid(row) ? [] : scheduleOf(row), row.currency),
    depositAmount: majorOrNull(row.depositAmount, row.currency),
    status: pascalCase(row.status),
    paymentStatus: pascalCase(paymentStatusOf(row)),
    createdOn: row.createdAt.toISOString(),
    termsAcceptedOn: row.termsAcceptedAt?.toISOString() ?? null,
    startingOn: row.startingOn,
    endingOn: row.endingOn,
    fullyPaidOn: row.fullyPaidAt && dayIn(workspace.timeZone, row.fullyPaidAt),
    pickup: orderPickupOf(row),
    missingAnswers: asks ? missingAnswersIn(await snapshotOf(ctx, row)) : undefined,
  };
}

export async function placeOrder(
  ctx: Context,
  request: z.output<typeof orderRequest>,
  { idempotencyKey }: Envelope,
): Promise<z.output<typeof createdOrder>> {
  const row = await checkOut(ctx, {
    selection: selectionOf(request.tripId, request),
    client: request.client,
    language: request.language,
    participants: request.participants,
    paymentIntention: request.paymentIntention,
    customerReference: request.customerReference,
    externalReferences: request.externalReferences,
    giftCertificateCode: request.giftCertificateCode,
    marketingConsent: request.marketingConsent,
    acceptedTermsVersion: request.acceptedTermsVersion,
    idempotencyKey,
  }).catch(withRestFieldNames(request));
  const provider = providerFor(ctx, row);
  const link = provider && (await openLinkOf(ctx, row));
  return {
    ...(await orderOf(ctx, row)),
    paymentProvider: provider && pascalCase(provider),
    paymentUrl: link?.url ?? null,
    paymentFormData: (link?.formData as Record<string, string> | null | undefined) ?? null,
    conflicts: row.conflicts as Conflict[],
  };
}

export async function showOrder(ctx: Context, orderId: string): Promise<z.output<typeof order>> {
  const row = await findOrder(ctx, orderId);
  if (!row) throw notFound('orderId', 'order');
  return orderOf(ctx, row);
}

export async function lookUpOrder(
  ctx: Context,
  query: z.output<typeof orderLookUp>,
): Promise<z.output<typeof publicUrl>> {
  const url = await findPublicUrl(ctx, query);
  if (!url) throw new WaypostError('NOT_FOUND', 'No order has both this code and this address.');
  return { url };
}
