// What comes back from a provider: its callbacks, and its customers.

import { isId } from '../../platform/crypto.ts';
import { type Order, type PaymentAttempt, ProviderType } from '../../platform/database/client.ts';
import { hasCode, notFound, WaypostError } from '../../platform/errors.ts';
import { type Context, type Services, systemContext } from '../context/context.ts';
import { PRICE_FELL } from '../payments/close-links.ts';
import type { Callback, Finders, Notice, PaymentOutcome } from '../payments/gateway.ts';
import { askProvider, callbackUrlOf, mayUseSandbox } from '../payments/providers.ts';
import { settleRefund } from '../payments/refund-books.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { bookProviderRefund, doubtPayment } from './provider-refunds.ts';
import { settleAttempt } from './settle-attempt.ts';

const usable = (key: unknown): key is string =>
  typeof key === 'string' && /^[ -~]{1,255}$/.test(key);

/** A key that is missing must match nothing: to Prisma, `undefined` would mean "any". */
export function finders({ db, workspace }: Context, provider: ProviderType): Finders {
  const workspaceId = workspace.id;
  return {
    async findAttempt({ reference, externalId, transactionId }) {
      if (usable(transactionId)) {
        const where = { workspaceId, provider, reference: transactionId };
        const paid = await db.payment.findFirst({ where, select: { attempt: true } });
        if (paid) return paid.attempt;
      }
      const keys = [
        usable(reference) && { reference },
        usable(externalId) && { externalId },
      ].filter((it) => it !== false);
      return keys.length > 0
        ? db.paymentAttempt.findFirst({ where: { workspaceId, provider, OR: keys } })
        : null;
    },
    async findRefund({ id, externalId }) {
      const keys = [usable(id) && isId(id) && { id }, usable(externalId) && { externalId }].filter(
        (it) => it !== false,
      );
      const where = { workspaceId, payment: { provider }, OR: keys };
      return keys.length > 0 ? db.refund.findFirst({ where }) : null;
    },
  };
}

type Request = Pick<Callback, 'query' | 'headers' | 'body'>;

function callbackOf(ctx: Context, type: ProviderType, request: Request): Callback {
  return { ...request, ...finders(ctx, type), url: callbackUrlOf(ctx, type), now: ctx.clock.now() };
}

async function applyNotice(ctx: Context, notice: Notice): Promise<unknown> {
  if ('refund' in notice) {
    const { refund, outcome } = notice;
    const isKnown = refund.status === outcome.status && refund.status !== 'PENDING';
    return isKnown || settleRefund(ctx, refund, outcome);
  }
  const { attempt } = notice;
  if ('outcome' in notice) {
    // That it is under way may be old news, which must not undo a failure.
    const { outcome } = notice;
    const mayBeStale = outcome.status === 'UNDER_WAY' && attempt.status !== 'OPEN';
    return mayBeStale ? checkAttempt(ctx, attempt) : settleAttempt(ctx, attempt, outcome);
  }
  // The word of a refund can come before that of its payment.
  await checkAttempt(ctx, attempt);
  if ('doubt' in notice) return doubtPayment(ctx, attempt, notice.doubt);
  return bookProviderRefund(ctx, attempt, notice.providerRefund);
}

export async function applyNotices(ctx: Context, notices: Notice[]): Promise<void> {
  for (const notice of notices) await applyNotice(ctx, notice);
}

/** Resolves once all that it tells is stored, to the reply that the provider wants. */
export async function receiveCallback(
  services: Services,
  address: { workspaceId: string; provider: string },
  request: Request,
): Promise<string | undefined> {
  const type = Object.values(ProviderType).find(
    (it) => it !== 'SANDBOX' && it.toLowerCase() === address.provider,
  );
  const where = { id: address.workspaceId };
  const workspace =
    type && isId(where.id) ? await services.db.workspace.findUnique({ where }) : null;
  if (!type || !workspace)
    throw new WaypostError('NOT_FOUND', 'No payment provider calls back here.');

  const ctx = systemContext(services, workspace);
  const { notices, reply } = await askProvider(ctx, type, (gateway, signal) =>
    gateway.readCallback(callbackOf(ctx, type, request), signal),
  );
  await applyNotices(ctx, notices);
  return reply;
}

/** Asks the provider how an attempt stands, and applies the answer. */
export async function checkAttempt(
  ctx: Context,
  attempt: PaymentAttempt,
): Promise<PaymentOutcome | undefined> {
  if (attempt.status === 'PAID' || !attempt.url) return undefined;
  const outcome = await askProvider(ctx, attempt.provider, async (it, signal) =>
    it.check?.(attempt, ctx.clock.now(), signal),
  );
  if (outcome) await settleAttempt(ctx, attempt, outcome);
  return outcome;
}

export interface Visit {
  ctx: Context;
  attempt: PaymentAttempt;
  order: Order;
}

/** The attempt that a customer's browser names. Whoever has its reference has its link. */
export async function visitAttempt(
  services: Services,
  reference: string,
): Promise<Visit | undefined> {
  const found =
    usable(reference) &&
    (await services.db.paymentAttempt.findUnique({
      where: { reference },
      include: { order: true },
    }));
  if (!found) return undefined;
  const { order, ...attempt } = found;
  return {
    ctx: await systemContextIn(services, order.workspaceId),
    attempt,
    order,
  };
}

/** Coming back proves nothing by itself. It is a good moment to learn how the payment went. */
export async function receiveCustomer({ ctx, attempt }: Visit, request: Request): Promise<void> {
  const { provider } = attempt;
  try {
    const notices = await askProvider(ctx, provider, async (gateway) =>
      gateway.readReturn?.(callbackOf(ctx, provider, request)),
    );
    await (notices ? applyNotices(ctx, notices) : checkAttempt(ctx, attempt));
  } catch (error) {
    if (!hasCode(error, 'PROVIDER_UNAVAILABLE')) throw error;
  }
}

export function isSandboxVisit({ ctx, attempt, order }: Visit): boolean {
  return attempt.provider === 'SANDBOX' && mayUseSandbox(ctx, order);
}

/** As at a real provider, a link can still be paid a moment after its order has expired. */
export async function payInSandbox(visit: Visit, isApproved: boolean): Promise<void> {
  if (!isSandboxVisit(visit)) throw notFound('reference', 'sandbox payment');
  const { ctx, attempt } = visit;
  if (attempt.error === PRICE_FELL) return;
  const amount = { minor: attempt.amount, currency: attempt.currency };
  const approval = {
    status: 'PAID',
    amount,
    transactionId: attempt.reference,
    card: '4242',
  } as const;
  return settleAttempt(
    ctx,
    attempt,
    isApproved ? approval : { status: 'FAILED', detail: 'Declined in the sandbox.' },
  );
}
