// Asks providers about the attempts, refunds and disputes whose callbacks never came.

import { after, DAY, HOUR, MINUTE } from '../../platform/clock.ts';
import type { PaymentAttempt, PaymentProvider, Refund } from '../../platform/database/client.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import type { Context, Services } from '../context/context.ts';
import { amountOwed } from '../payments/find-payments.ts';
import { askProvider } from '../payments/providers.ts';
import { checkRefund, sendUnsentRefunds } from '../payments/send-refunds.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { applyNotices, checkAttempt, finders } from './callbacks.ts';
import { settleAttempt } from './settle-attempt.ts';
import { waitEndOf } from './under-way.ts';

export const REFUNDS_TASK = 'refunds';

const AT_ONCE = 20;

/** How long a provider that gives no final answer is still asked. */
const PATIENCE = 180 * DAY;
/** How far back the daily listing goes. A refund can fail, and a dispute be won, this late. */
const LOOK_BACK = { refunds: 30 * DAY, disputes: 180 * DAY };

/** The wait is as long as the age, from five minutes to six hours. After a week it is a day. */
function nextCheck(createdAt: Date, now: Date): Date | null {
  const age = now.getTime() - createdAt.getTime();
  const wait = age > 7 * DAY ? DAY : Math.min(Math.max(age, 5 * MINUTE), 6 * HOUR);
  return age > PATIENCE ? null : after(now, wait);
}

/** A link that nobody should pay any more is closed. One that is long past its end is given up. */
async function reviewAttempt(ctx: Context, due: PaymentAttempt): Promise<void> {
  const outcome = await checkAttempt(ctx, due);
  const { order, ...attempt } = await ctx.db.paymentAttempt.findUniqueOrThrow({
    where: { id: due.id },
    include: { order: true },
  });
  if (!attempt.checkAt) return;
  if (outcome?.status === 'UNDER_WAY') {
    // It is owed again, but the money may yet come, so the checks go on.
    const lapse = { status: 'FAILED', detail: 'The bank has not paid in time.' } as const;
    if (ctx.clock.now() >= waitEndOf(attempt)) await settleAttempt(ctx, attempt, lapse);
  } else if (!attempt.url || ctx.clock.now() > after(attempt.expiresAt, DAY)) {
    await settleAttempt(ctx, attempt, { status: 'EXPIRED' });
  } else if (attempt.amount > amountOwed(order)) {
    await askProvider(ctx, attempt.provider, async (gateway, signal) =>
      gateway.close?.(attempt, signal),
    );
  }
}

type Due = PaymentAttempt | Refund;

interface Table<Row> {
  findMany(query: object): Promise<Row[]>;
  updateMany(query: object): Promise<{ count: number }>;
}

/** Moving `checkAt` on claims a row, so that of two processes one asks. */
async function reviewDue<Row extends Due>(
  services: Services,
  table: Table<Row>,
  review: (ctx: Context, row: Row) => Promise<unknown>,
  only: Partial<Row> = {},
): Promise<void> {
  const now = services.clock.now();
  async function claimAndReview(row: Row): Promise<void> {
    const { id, checkAt, createdAt, workspaceId } = row;
    const { count } = await table.updateMany({
      where: { id, checkAt },
      data: { checkAt: nextCheck(createdAt, now) },
    });
    if (count === 0) return;
    await review(await systemContextIn(services, workspaceId), row).catch((error) =>
      services.log.warn({ id, error }, 'asking a payment provider failed'),
    );
  }
  for (let size = AT_ONCE; size === AT_ONCE; ) {
    const rows = await table.findMany({
      where: { ...only, checkAt: { lte: now } },
      orderBy: { checkAt: 'asc' },
      take: AT_ONCE,
    });
    await Promise.all(rows.map(claimAndReview));
    size = rows.length;
  }
}

export function reconcilePayments(services: Services): Promise<void> {
  const attempts = services.db.paymentAttempt as unknown as Table<PaymentAttempt>;
  return reviewDue(services, attempts, reviewAttempt);
}

async function reviewAccount(services: Services, account: PaymentProvider): Promise<void> {
  const { db, clock } = services;
  const { id, type, checkAt, workspaceId } = account;
  const now = clock.now();
  const claim = { where: { id, checkAt }, data: { checkAt: after(now, HOUR) } };
  if ((await db.paymentProvider.updateMany(claim)).count === 0) return;
  const ctx = await systemContextIn(services, workspaceId);
  const listing = {
    ...finders(ctx, type),
    refundsSince: after(now, -LOOK_BACK.refunds),
    disputesSince: after(now, -LOOK_BACK.disputes),
    now,
  };
  if (await db.payment.findFirst({ where: { workspaceId, provider: type } })) {
    const notices = await askProvider(ctx, type, async (it, signal) =>
      it.listRefunds?.(listing, signal),
    );
    await applyNotices(ctx, notices ?? []);
  }
  await db.paymentProvider.update({ where: { id }, data: { checkAt: after(now, DAY) } });
}

/** Once a day, for refunds and disputes that began at a provider. After a fault, in an hour. */
export async function reconcileAccounts(services: Services): Promise<void> {
  const where = { OR: [{ checkAt: null }, { checkAt: { lte: services.clock.now() } }] };
  const accounts = await services.db.paymentProvider.findMany({ where, take: AT_ONCE });
  const reviews = accounts.map((account) =>
    reviewAccount(services, account).catch((error) =>
      services.log.warn({ id: account.id, error }, 'asking a payment provider failed'),
    ),
  );
  await Promise.all(reviews);
}

export async function reconcileRefunds(services: Services): Promise<void> {
  const refunds = services.db.refund as unknown as Table<Refund>;
  await Promise.all([
    sendUnsentRefunds(services),
    reviewDue(services, refunds, checkRefund, { unsent: false }),
  ]);
}

/** Called every few seconds, so that a refund whose process died is soon taken up. */
export async function queueRefunds({ db, clock }: Services): Promise<void> {
  const due = await db.$executeRaw`SELECT FROM "Refund" WHERE "checkAt" <= ${clock.now()} LIMIT 1`;
  if (due > 0) await addJobs(db, [{ task: REFUNDS_TASK, payload: {}, key: REFUNDS_TASK }]);
}
