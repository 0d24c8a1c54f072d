import { setTimeout as sleep } from 'node:timers/promises';
import { after, HOUR, MINUTE, SECOND } from '../../platform/clock.ts';
import type { Order, PaymentAttempt } from '../../platform/database/client.ts';
import { describeError, hasCode, invalid, WaypostError } from '../../platform/errors.ts';
import { languageOf, readingAs } from '../../platform/languages/reader.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { randomCharacters } from '../orders/order-code.ts';
import type { Conflict } from '../orders/order-snapshot.ts';
import { contactOf } from '../orders/order-snapshot.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { amountDue, amountOwed, attemptsOf } from './find-payments.ts';
import { askProvider, callbackUrlOf, providerFor } from './providers.ts';

/** For an order that has no hold to run out. */
const LINK_LIFETIME = 12 * HOUR;
const FIRST_CHECK = 5 * MINUTE;

/** Longer than a provider may take: a link that is not there by then never will be. */
const IN_THE_MAKING = 20 * SECOND;

interface Claimed {
  order: Order;
  attempt: PaymentAttempt;
  isNew: boolean;
}

/** An attempt for what is due. One that is there already serves, so a double click pays once. */
async function claimAttempt(tx: Context, order: Order, inFull: boolean): Promise<Claimed> {
  demandStatus(order, OPEN, 'be paid', 'orderId');
  const provider = providerFor(tx, order);
  const amount = inFull ? amountOwed(order) : amountDue(order, todayOf(tx));
  const now = tx.clock.now();
  if (!provider)
    throw invalid('orderId', 'cannot be paid by link, as the workspace has no payment provider.');
  if (amount === 0n) {
    const message = order.underWay > 0n ? 'A payment is under way.' : 'Nothing is left to pay.';
    throw new WaypostError('INVALID_STATUS', message, { field: 'orderId' });
  }

  const usable = (await attemptsOf(tx, order.id)).findLast(
    (it) =>
      it.status === 'OPEN' &&
      it.provider === provider &&
      it.amount === amount &&
      (it.url ? it.expiresAt : after(it.createdAt, IN_THE_MAKING)) > now,
  );
  if (usable) return { order, attempt: usable, isNew: false };
  const attempt = await tx.db.paymentAttempt.create({
    data: {
      workspaceId: order.workspaceId,
      orderId: order.id,
      provider,
      reference: randomCharacters(12),
      amount,
      currency: order.currency,
      expiresAt: order.expiresAt ?? after(now, LINK_LIFETIME),
      checkAt: after(now, FIRST_CHECK),
      createdAt: now,
    },
  });
  return { order, attempt, isNew: true };
}

async function makeLink(ctx: Context, { order, attempt }: Claimed): Promise<PaymentAttempt> {
  const { workspace, publicUrl, db } = ctx;
  const where = { id: attempt.id };
  const checkout = {
    attempt,
    description: `${workspace.name}: ${order.code}`,
    contact: contactOf(order),
    language: languageOf(readingAs(ctx, order)),
    country: workspace.country,
    returnUrl: `${publicUrl}/payments/return/${attempt.reference}`,
    callbackUrl: callbackUrlOf(ctx, attempt.provider),
    now: ctx.clock.now(),
  };
  try {
    const data = await askProvider(ctx, attempt.provider, (gateway, signal) =>
      gateway.open(checkout, signal),
    );
    return await db.paymentAttempt.update({ where, data });
  } catch (error) {
    const cause = error instanceof WaypostError ? error.message : describeError(error);
    await db.paymentAttempt.update({
      where,
      data: { status: 'FAILED', error: cause, checkAt: null },
    });
    throw error;
  }
}

/** Waits for the link that another request is making. Undefined where that request has died. */
async function awaitLink(
  { db, clock }: Context,
  { id }: PaymentAttempt,
): Promise<PaymentAttempt | undefined> {
  for (let waited = 0; waited < IN_THE_MAKING; waited += 100) {
    const attempt = await db.paymentAttempt.findUniqueOrThrow({ where: { id } });
    if (attempt.url) return attempt;
    if (attempt.status !== 'OPEN') break;
    if (clock.now() >= after(attempt.createdAt, IN_THE_MAKING)) return undefined;
    await sleep(100);
  }
  throw new WaypostError('PROVIDER_UNAVAILABLE', 'The payment provider gave no link. Try again.');
}

/** A link for what is to be paid next; with `inFull`, for all that is owed. */
export async function paymentLinkFor(
  ctx: Context,
  orderId: string,
  inFull = false,
): Promise<PaymentAttempt> {
  const claimed = await withOrder(ctx, orderId, (tx, order) => claimAttempt(tx, order, inFull), {
    field: 'orderId',
  });
  if (claimed.isNew) return makeLink(ctx, claimed);
  return (await awaitLink(ctx, claimed.attempt)) ?? paymentLinkFor(ctx, orderId, inFull);
}

/** Why there can be no link, where asking again would not help. */
export function refusalIn(error: unknown): unknown {
  return hasCode(error, 'INVALID_INPUT', 'PROVIDER_UNAVAILABLE') && error.details.problem;
}

const NO_LINK: Conflict = {
  code: 'PAYMENT_LINK_FAILED',
  message: 'The payment provider is not answering. The order stands, and can be paid on its page.',
};

/** The order stands whether or not the provider answers. */
export async function withPaymentLink(ctx: Context, order: Order): Promise<Order> {
  if (!providerFor(ctx, order) || amountOwed(order) === 0n) return order;
  try {
    await paymentLinkFor(ctx, order.id);
    return order;
  } catch (error) {
    const wasPaidMeanwhile = hasCode(error, 'INVALID_STATUS');
    if (wasPaidMeanwhile) return order;
    const problem = refusalIn(error);
    const conflict = problem ? { ...NO_LINK, message: `${problem} The order stands.` } : NO_LINK;
    return { ...order, conflicts: [...(order.conflicts as Conflict[]), conflict] };
  }
}
