// A refund is committed as unsent, so that a crash before it is sent loses none. Clearing that mark
// claims it, so it is sent once. From then until its answer is stored, it is in doubt.

import { after, DAY, MINUTE, SECOND } from '../../platform/clock.ts';
import type { Refund } from '../../platform/database/client.ts';
import { describeError, WaypostError } from '../../platform/errors.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context, Services } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import type { RefundOutcome, RefundRequest } from './gateway.ts';
import { askProvider, openProvider, PROVIDER_TIME_LIMIT } from './providers.ts';
import { settleRefund } from './refund-books.ts';
import { isChargeback } from './refund-events.ts';

const UNSENT = { unsent: true, status: 'PENDING' } as const;

/** Stands as its error until the provider's answer replaces it. */
const NO_ANSWER = 'The provider has not answered.';

const UNSUPPORTED = {
  status: 'FAILED',
  detail: 'This provider has no refunds. Refund by hand.',
} as const;

/** How long a refund may be in doubt before staff are told. */
export const DOUBT_LIMIT = 15 * MINUTE;

const unanswered = (error: unknown): RefundOutcome => ({
  status: 'PENDING',
  detail: describeError(error),
});

async function requestFor({ db, clock }: Context, refund: Refund): Promise<RefundRequest> {
  const { attempt, reference } = await db.payment.findUniqueOrThrow({
    where: { id: refund.paymentId },
    include: { attempt: true },
  });
  if (!attempt) throw new Error(`The refund ${refund.id} is of a payment that no provider took.`);
  return { refund, attempt, transactionId: reference, now: clock.now() };
}

/** Staff hear once of one that has had no answer, or that has been pending for a day. */
async function tellOfDoubt(ctx: Context, refund: Refund): Promise<void> {
  const { id, orderId, paymentId, amount, currency, createdAt, error, externalId } = refund;
  const patience = error && !externalId ? DOUBT_LIMIT : DAY;
  if (isChargeback(refund) || ctx.clock.now() < after(createdAt, patience)) return;
  const detail = error ?? 'It has been pending for a day.';
  await transaction(ctx, async (tx) => {
    const where = { id, status: 'PENDING', doubtReported: false } as const;
    const { count } = await tx.db.refund.updateMany({ where, data: { doubtReported: true } });
    const eventData = {
      orderId,
      refundId: id,
      paymentId,
      amount: toMajor(amount, currency),
      currency,
    };
    if (count > 0)
      await emit(tx, 'PAYMENT_REFUND_IN_DOUBT', { ...eventData, isInDoubt: true, detail });
  });
}

/** All that can fail comes before the claim, so that the request is the very next thing. */
async function sendRefund(ctx: Context, refund: Refund): Promise<Refund> {
  const where = { id: refund.id, ...UNSENT };
  const request = await requestFor(ctx, refund);
  const ask = await openProvider(ctx, request.attempt.provider).catch((error) => {
    if (error instanceof WaypostError) return error;
    throw error;
  });
  if (ask instanceof WaypostError) {
    const data = { error: ask.message, checkAt: after(ctx.clock.now(), 5 * MINUTE) };
    const [waiting = refund] = await ctx.db.refund.updateManyAndReturn({ where, data });
    await tellOfDoubt(ctx, waiting);
    return waiting;
  }
  const checkAt = after(ctx.clock.now(), PROVIDER_TIME_LIMIT + 2 * SECOND);
  const data = { unsent: false, error: NO_ANSWER, checkAt };
  if ((await ctx.db.refund.updateMany({ where, data })).count === 0) return refund;
  const outcome = await ask(async (gateway, signal) => gateway.refund?.(request, signal)).catch(
    unanswered,
  );
  return settleRefund(ctx, refund, outcome ?? UNSUPPORTED);
}

/** Once they are committed. Returns them as they then stand. */
export async function sendRefunds(ctx: Context, refunds: readonly Refund[]): Promise<Refund[]> {
  const sent: Refund[] = [];
  for (const refund of refunds) sent.push(refund.unsent ? await sendRefund(ctx, refund) : refund);
  return sent;
}

/** Those that their own request has left behind. One that fails holds up no other. */
export async function sendUnsentRefunds(services: Services): Promise<void> {
  const where = { ...UNSENT, checkAt: { lte: services.clock.now() } };
  for (const refund of await services.db.refund.findMany({ where })) {
    const ctx = await systemContextIn(services, refund.workspaceId);
    await sendRefund(ctx, refund).catch((error) =>
      services.log.warn({ id: refund.id, error }, 'sending a refund failed'),
    );
  }
}

/** Asks about one that was sent, where its provider can be asked. */
export async function checkRefund(ctx: Context, refund: Refund): Promise<void> {
  const request = await requestFor(ctx, refund);
  const outcome = await askProvider(ctx, request.attempt.provider, async (gateway, signal) =>
    gateway.checkRefund?.(request, signal),
  ).catch(unanswered);
  await tellOfDoubt(ctx, outcome ? await settleRefund(ctx, refund, outcome) : refund);
}
