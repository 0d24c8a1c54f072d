// What has become pointless or unwanted while it waited is dropped, and not sent late.

import { lacksPickup } from '../../domain/catalog/pickups/stops.ts';
import { ERASED_DOMAIN, isWalkIn } from '../../domain/clients/client-input.ts';
import type { Context } from '../../domain/context/context.ts';
import { lacksAnswers } from '../../domain/orders/answers.ts';
import { snapshotOf } from '../../domain/orders/order-snapshot.ts';
import { balanceOf, isVoid } from '../../domain/orders/status.ts';
import { TICKETED } from '../../domain/tickets/tickets.ts';
import type { Delivery, Order } from '../../platform/database/client.ts';
import { DETAILS_REMINDER } from '../actions/built-in/details-mails.ts';
import { REMINDER_GROUP } from '../actions/built-in/managed-action.ts';
import { whyUnwanted } from '../marketing/consent.ts';
import { addressesGuests } from '../render/recipients.ts';
import type { Due } from './due-deliveries.ts';

/** The events whose messages ask a guest to pay for places that are held. */
const OFFERS = ['ORDER_PENDING', 'WAITING_LIST_OFFERED'];

/** The departure of which a message reminds. One that was made after it is no reminder. */
export function deadlineOf({ remindsOf, createdAt }: Delivery): Date | undefined {
  return remindsOf && createdAt < remindsOf ? remindsOf : undefined;
}

const hasWaited = ({ attempts, pauseId }: Due): boolean => attempts > 0 || pauseId !== null;

interface Rule {
  reason: string;
  concerns(delivery: Due): boolean;
  holds(order: Order, delivery: Due, now: Date): boolean;
}

const hasLeftSince: Rule['holds'] = ({ startsAt }, { createdAt }, now) =>
  startsAt !== null && createdAt < startsAt && startsAt <= now;

const RULES: Rule[] = [
  {
    reason: 'Its order was cancelled or moved.',
    concerns: ({ remindsOf }) => remindsOf !== null,
    holds: ({ status, startsAt }, { remindsOf }) =>
      !TICKETED.includes(status) || startsAt?.getTime() !== remindsOf?.getTime(),
  },
  {
    reason: 'The trip left before it could be sent.',
    // A daily webhook may well keep another system's books, so it still goes.
    concerns: ({ remindsOf, event, channel }) =>
      remindsOf !== null || (event === 'SCHEDULE' && channel !== 'WEBHOOK'),
    holds: hasLeftSince,
  },
  {
    reason: 'The places that it offers are no longer held.',
    concerns: (it) => OFFERS.includes(it.event) && hasWaited(it) && addressesGuests(it.action),
    holds: isVoid,
  },
  {
    reason: 'The payment that it asks for is no longer due.',
    concerns: (it) =>
      it.action.priorityGroup === REMINDER_GROUP && hasWaited(it) && addressesGuests(it.action),
    holds: (order) => isVoid(order) || balanceOf(order) <= order.underWay,
  },
];

export async function whyDropped(ctx: Context, delivery: Due): Promise<string | undefined> {
  const { orderId, channel, action, recipient } = delivery;
  if (recipient.endsWith(ERASED_DOMAIN)) return 'Its recipient has been erased.';
  if (isWalkIn({ email: recipient })) return 'Its recipient gave no address.';
  if (channel === 'WEBHOOK' && action.deletedAt) return 'Its action was deleted.';
  const rules = RULES.filter(({ concerns }) => concerns(delivery));
  const order =
    orderId && rules.length > 0 ? await ctx.db.order.findUnique({ where: { id: orderId } }) : null;
  if (order && action.code === DETAILS_REMINDER && hasWaited(delivery)) {
    const isMissing = lacksPickup(order) || lacksAnswers(await snapshotOf(ctx, order));
    if (!isMissing || isVoid(order)) return 'What it asks for is no longer missing.';
  }
  const broken = order && rules.find(({ holds }) => holds(order, delivery, ctx.clock.now()));
  return broken?.reason ?? (action.marketing ? whyUnwanted(ctx, delivery) : undefined);
}
