// Asks providers about the attempts and refunds whose callbacks never came.

import { after, DAY, HOUR, MINUTE } from '../../platform/clock.ts';
import type { PaymentAttempt, Refund } from '../../platform/database/client.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import type { Context, Services } from '../context/context.ts';
import { amountDue } from '../payments/find-payments.ts';
import { askProvider } from '../payments/providers.ts';
import { checkRefund, sendUnsentRefunds } from '../payments/send-refunds.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { checkAttempt } from './callbacks.ts';
import { settleAttempt } from './settle-attempt.ts';

export const REFUNDS_TASK = 'refunds';

const AT_ONCE = 20;

/** How long a provider that cannot be reached is still asked. */
const PATIENCE = 7 * DAY;

/** The wait is as long as the age, so that it doubles: from five minutes to six hours. */
function nextCheck(createdAt: Date, now: Date): Date | null {
  const age = now.getTime() - createdAt.getTime();
  return age > PATIENCE ? null : after(now, Math.min(Math.max(age, 5 * MINUTE), 6 * HOUR));
}

/** A link that nobody should pay any more is closed. One that is long past its end is given up. */
async function reviewAttempt(ctx: Context, due: PaymentAttempt): Promise<void> {
  await checkAttempt(ctx, due);
  const { order, ...attempt } = await ctx.db.paymentAttempt.findUniqueOrThrow({
    where: { id: due.id },
    include: { order: true },
  });
  if (!attempt.checkAt) return;
  if (!attempt.url || ctx.clock.now() > after(attempt.expiresAt, DAY)) {
    await settleAttempt(ctx, attempt, { status: 'EXPIRED' });
  } else if (attempt.amount > amountDue(order, true)) {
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
