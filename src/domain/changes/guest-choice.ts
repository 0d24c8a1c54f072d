// When a departure is called off, each guest may be left to choose. Their order is cancelled at
// once, so nothing takes it for a trip that runs, but its money stays until they have chosen.

import { z } from 'zod';
import { after, DAY } from '../../platform/clock.ts';
import type { Order, Refund } from '../../platform/database/client.ts';
import { GuestChoice } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { demand } from '../context/actor.ts';
import type { Context, Services } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import { emit } from '../events/emit.ts';
import { withDueOrders } from '../orders/due-orders.ts';
import { requireOrder } from '../orders/find-orders.ts';
import { withOrder } from '../orders/locks.ts';
import { isOnAccount, setStatus } from '../orders/status.ts';
import { refundDue, refundsOf } from '../payments/find-payments.ts';
import { sendRefunds } from '../payments/send-refunds.ts';
import { giveBack, needsStaff } from './cancel.ts';
import { giveCredit } from './give-credit.ts';
import { rebook } from './rebook.ts';

export const guestChoice = z.enum(GuestChoice).meta({
  title: 'GuestChoice',
  description: 'Another departure at no cost, a gift certificate, or the money back.',
});

export const choiceInput = z
  .object({
    orderId: id.describe('An order that awaits its choice.'),
    choice: guestChoice.describe('CREDIT and REFUND need the permission `refund`.'),
    departureId: id.optional().describe('For MOVE: a departure of the same trip.'),
  })
  .refine((it) => (it.choice === 'MOVE') === (it.departureId !== undefined), {
    path: ['departureId'],
    error: 'is required for MOVE, and only for that.',
  })
  .meta({ title: 'GuestChoiceInput' });

type Wish = z.output<typeof choiceInput>;

export function deadlineFrom({ clock }: Context, given: string): Date {
  const until = new Date(given);
  if (until <= clock.now() || until > after(clock.now(), 366 * DAY))
    throw invalid('chooseUntil', 'must be in the future, and within a year.');
  return until;
}

/** A hold is no booking yet, and a reseller answers to its own guests. */
export function getsChoice(order: Order): boolean {
  return order.status === 'CONFIRMED' && !isOnAccount(order);
}

/** For a locked row. */
export async function leaveChoice(
  tx: Context,
  order: Order,
  chooseUntil: Date,
  { reason, eventData }: { reason?: string; eventData: EventData },
): Promise<void> {
  await setStatus(tx, order, 'CANCELLED', {
    columns: { cancelReason: reason ?? null, chooseUntil, choice: null },
    eventData: { ...eventData, reason, chooseUntil: chooseUntil.toISOString() },
  });
}

/** False also in the moments between the deadline and the refund. */
export function mayChoose({ chooseUntil }: Pick<Order, 'chooseUntil'>, now: Date): boolean {
  return chooseUntil !== null && now < chooseUntil;
}

/** A certificate goes to the order's address, so it takes the same trust as a refund. */
export async function mayTakeCredit(ctx: Context, order: Order): Promise<boolean> {
  return refundDue(order, await refundsOf(ctx, order.id)) > 0n && !(await needsStaff(ctx, order));
}

/** For a locked row that awaits its choice. Returns the refunds to send. */
async function carryOut(
  tx: Context,
  order: Order,
  { choice, departureId }: Omit<Wish, 'orderId'>,
  eventData?: EventData,
): Promise<Refund[]> {
  const { id: orderId } = order;
  const credit = choice === 'CREDIT' ? await giveCredit(tx, order) : undefined;
  if (departureId) await rebook(tx, order, departureId);
  const data = { choice, creditOrderId: credit?.id };
  await tx.db.order.update({ where: { id: orderId }, data: { ...data, chooseUntil: null } });
  await emit(tx, 'ORDER_CHOICE_MADE', { ...eventData, ...data, orderId, departureId });
  if (choice !== 'REFUND') return [];
  return giveBack(tx, order, refundDue(order, await refundsOf(tx, orderId)));
}

/** A choice is made once. Repeating it changes nothing, and any other is refused. */
export async function choose(ctx: Context, input: z.input<typeof choiceInput>): Promise<Order> {
  const wish = parse(choiceInput, input);
  async function run(tx: Context, order: Order): Promise<Refund[]> {
    const isThere = (wish.departureId ?? order.departureId) === order.departureId;
    if (order.choice === wish.choice && isThere) return [];
    if (!mayChoose(order, tx.clock.now())) {
      const why = order.choice ? `it is settled as ${order.choice}` : 'none is open';
      const message = `No choice can be made for this order, as ${why}.`;
      throw new WaypostError('INVALID_STATUS', message, { field: 'orderId' });
    }
    if (wish.choice === 'CREDIT' && !(await mayTakeCredit(tx, order)))
      throw invalid('choice', 'cannot be CREDIT, as the order has no money to give as credit.');
    return carryOut(tx, order, wish);
  }
  await sendRefunds(ctx, await withOrder(ctx, wish.orderId, run, { field: 'orderId' }));
  return requireOrder(ctx, wish.orderId);
}

export function chooseForGuest(ctx: Context, input: z.input<typeof choiceInput>): Promise<Order> {
  if (input.choice !== 'MOVE') demand(ctx, 'refund');
  return choose(ctx, input);
}

/** Refunds those who have not answered. The job that sends waiting refunds does the rest. */
export function refundUnanswered(services: Services): Promise<void> {
  return withDueOrders(
    services,
    (now) => ({ chooseUntil: { lte: now } }),
    async (tx, order) => {
      if (order.chooseUntil && !mayChoose(order, tx.clock.now()))
        await carryOut(tx, order, { choice: 'REFUND' }, { byDeadline: true });
    },
  );
}
