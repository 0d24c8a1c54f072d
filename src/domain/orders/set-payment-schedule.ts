// Staff give one order a schedule of its own.

import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { decimal, id, list, parse } from '../../platform/input.ts';
import { toMajor, toMinor } from '../../platform/money.ts';
import { dueDayOf, dueFields, MAX_SHARES, withOneDay } from '../catalog/instalment-terms.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { notifyInput, silence } from '../events/emit.ts';
import type { Instalment } from '../pricing/payment-schedule.ts';
import { scheduleOf, withInstalments } from '../pricing/payment-schedule.ts';
import { withOrder } from './locks.ts';
import { positiveAmount } from './positive-amount.ts';
import { saveOrder, settlementOf } from './settle-order.ts';
import { demandStatus, OPEN } from './status.ts';

const share = withOneDay(
  z.object({
    amount: decimal.optional().describe('The last may leave it out, and is then the rest.'),
    ...dueFields,
  }),
).meta({ title: 'PaymentShareInput' });

export const paymentScheduleInput = z
  .object({
    orderId: id.describe('The order.'),
    deposit: decimal.optional().describe('Left out: it stays. Zero: none.'),
    shares: list(share, MAX_SHARES)
      .min(1, 'must have a share.')
      .describe(
        'All that follow the deposit, paid or not, earliest first. The last is the balance.',
      ),
    notify: notifyInput,
  })
  .meta({ title: 'PaymentScheduleInput' });

type Wish = z.output<typeof paymentScheduleInput>;

function depositFrom({ deposit }: Wish, order: Order): bigint | null {
  if (deposit === undefined) return order.depositAmount;
  const amount = toMinor(deposit, order.currency, 'deposit');
  if (amount >= order.total) throw invalid('deposit', 'must be less than the total.');
  return amount || null;
}

/** A day may be past only where the order has it already, or its share is paid. */
function sharesFrom({ shares }: Wish, order: Order, today: string): Instalment[] {
  const { total, paid, currency, startingOn } = order;
  const known = scheduleOf(order).map(({ dueOn }) => dueOn);
  let [reached, previous] = [order.depositAmount ?? 0n, ''];
  return shares.map((wish, at) => {
    const field = `shares[${at}].`;
    const dayField = field + (wish.dueOn ? 'dueOn' : 'daysBefore');
    const isLast = at === shares.length - 1;
    if (!wish.amount && !isLast) throw invalid(`${field}amount`, 'is required, but for the last.');
    if (!wish.dueOn && !startingOn) throw invalid(dayField, 'needs an order with a trip.');
    const amount = wish.amount
      ? positiveAmount(wish.amount, currency, `${field}amount`)
      : total - reached;
    reached += amount;
    if (amount <= 0n || (isLast && reached !== total))
      throw invalid('shares', `must add up, with the deposit, to ${toMajor(total, currency)}.`);
    const { dueOn, isFixed } = dueDayOf(wish, startingOn ?? today);
    if (dueOn <= previous) throw invalid(dayField, 'must come after the share before it.');
    if (dueOn < today && reached > paid && !known.includes(dueOn))
      throw invalid(dayField, `gives ${dueOn}, which is in the past.`);
    previous = dueOn;
    return { amount, dueOn, isFixed };
  });
}

/** It is safe to repeat. A pending order that has paid the new deposit is confirmed. */
export function setPaymentSchedule(
  ctx: Context,
  input: z.input<typeof paymentScheduleInput>,
): Promise<Order> {
  const wish = parse(paymentScheduleInput, input);
  async function set(tx: Context, before: Order): Promise<Order> {
    demandStatus(before, OPEN, 'be given a schedule', 'orderId');
    const depositAmount = depositFrom(wish, before);
    const paymentIntention: Order['paymentIntention'] =
      depositAmount === null ? 'PAY_IN_FULL' : 'PAY_DEPOSIT';
    const order = { ...before, depositAmount, paymentIntention };
    const shares = sharesFrom(wish, order, todayOf(tx));
    const changed = withInstalments(
      { ...order, balanceDueOn: shares.at(-1)?.dueOn ?? null },
      shares,
    );
    if (isDeepStrictEqual(changed, before)) return before;
    const settled = settlementOf(before, changed, tx.clock.now());
    const news = { change: 'schedule.set', concernsGuest: true, ...silence(wish.notify) };
    return saveOrder(tx, before, settled.order, [['ORDER_UPDATED', news], ...settled.events]);
  }
  return withOrder(ctx, wish.orderId, set, { field: 'orderId' });
}
