// Asks the adapter what a period costs, and makes that an ordinary order.
import { z } from 'zod';
import { dayOf, localTimeOf } from '../../platform/calendar.ts';
import type { Booking, Enrollment, Order } from '../../platform/database/client.ts';
import { id, integer, jsonObject, line, list, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { articleRow } from '../orders/article-row.ts';
import { newOrder } from '../orders/new-order.ts';
import { contactOf, storedCharges } from '../orders/order-snapshot.ts';
import { writeOrder } from '../orders/write-order.ts';
import { totalsOf } from '../pricing/totals.ts';
import { askAdapter, periodShown, type Standing } from './ask-adapter.ts';
import { agreedPlanOf, later, type PeriodView, unitOf } from './periods.ts';
import { pricedPlan } from './plan-price.ts';
import { aboutOf } from './status.ts';

export const MAX_UNITS = 1_000_000_000;

const position = z.object({
  productId: id,
  quantity: integer(0, MAX_UNITS),
  configuration: list(z.object({ key: line(), value: line() }), 20).default([]),
});

const answer = z
  .object({ orderContext: jsonObject.optional(), orderPositionTemplates: list(position) })
  .nullish();

function labelOf(enrollment: Enrollment, { start, end }: PeriodView): string {
  const local = (at: Date): string => localTimeOf(at, enrollment.timeZone);
  const isHourly = unitOf(agreedPlanOf(enrollment).billingInterval) === 'hours';
  return [start, end]
    .map((at) => (isHourly ? local(at).replace('T', ' ') : dayOf(local(at))))
    .join(' – ');
}

async function placeOrderFor(
  tx: Context,
  enrollment: Enrollment,
  period: PeriodView,
  positions: z.output<typeof position>[],
): Promise<Order> {
  const charged = [];
  for (const { productId, quantity, configuration } of positions) {
    const { product, variantId, unitPrice } = await pricedPlan(
      tx,
      { ...enrollment, productId, quantity },
      period.start,
    );
    const label = [product.name, ...configuration.map(({ key, value }) => `${key}: ${value}`)].join(
      ', ',
    );
    const charges = [{ kind: 'UNIT' as const, label, paxType: null, quantity, unitPrice }];
    charged.push({
      productId,
      variantId,
      productName: product.name,
      charges,
      taxRate: product.taxRate,
    });
  }
  const { lines, tax, total } = totalsOf(charged);

  const { clientId, sandbox, userId, apiKeyId, currency } = enrollment;
  // An order finds its client by the address, which staff may have changed since.
  const { email } = await tx.db.client.findUniqueOrThrow({
    where: { id: clientId },
    select: { email: true },
  });
  const order = {
    ...newOrder(tx, { client: { ...contactOf(enrollment), email } }, { total, currency }),
    language: enrollment.language,
    sandbox,
    userId,
    apiKeyId,
    tax,
  };
  // Only a customer's first order has a hold that runs out. A renewal stays owed.
  if (enrollment.status !== 'INITIAL') order.expiresAt = null;
  const bookings = lines.map(
    ({ charges, taxRate, ...priced }, at): Booking => ({
      ...articleRow(order.id, priced.productName, priced.total),
      ...priced,
      position: at,
      variantName: labelOf(enrollment, period),
      charges: storedCharges(charges),
      taxName: taxRate?.name ?? null,
      taxRate: taxRate?.rate ?? 0,
      taxIncluded: taxRate?.included ?? true,
    }),
  );
  return writeOrder(tx, { order, bookings, participants: [], claims: [], seats: [] });
}

/** Fills in `period`, for the caller to store. The order is undefined where nothing is to bill. */
export async function billPeriod(
  tx: Context,
  standing: Standing,
  period: PeriodView,
): Promise<Order | undefined> {
  const { enrollment } = standing;
  const now = tx.clock.now();
  const given = await askAdapter(tx, standing, (actions) =>
    actions.configurationForOrder({ period: periodShown(enrollment, period, now) }),
  );
  const { orderContext, orderPositionTemplates = [] } =
    parse(answer, given, 'configurationForOrder') ?? {};
  const positions = orderPositionTemplates.filter(({ quantity }) => quantity > 0);
  if (positions.length === 0) return undefined;

  const order = await placeOrderFor(tx, enrollment, period, positions);
  const { graceDays } = agreedPlanOf(enrollment);
  const hasGrace = graceDays !== undefined && enrollment.status !== 'INITIAL';
  Object.assign(period, {
    order,
    orderId: order.id,
    dueAt: hasGrace ? later(now, enrollment.timeZone, graceDays, 'DAYS') : null,
  });
  if (order.total > 0n) standing.unpaid.push(period);
  await emit(tx, 'ENROLLMENT_PERIOD_BILLED', {
    ...aboutOf(enrollment, period),
    orderId: order.id,
    orderContext: orderContext as object | undefined,
  });
  return order;
}
