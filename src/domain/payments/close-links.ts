import type { Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';
import { amountOwed, attemptsOf } from './find-payments.ts';
import { askProvider } from './providers.ts';

/** Stands as the error of a link that was closed because its order's price fell. */
export const PRICE_FELL = 'Closed, as the order now costs less.';

/**
 * Closes the links that ask for more than is owed, where their provider can. Should that fail, the
 * next review tries again. One that is paid all the same is recorded, and the surplus is due back.
 */
export async function closeOutdatedLinks(ctx: Context, order: Order): Promise<void> {
  const outdated = (await attemptsOf(ctx, order.id)).filter(
    ({ url, checkAt, amount, status }) =>
      url && checkAt && status !== 'UNDER_WAY' && amount > amountOwed(order),
  );
  for (const attempt of outdated) {
    const isClosed = await askProvider(ctx, attempt.provider, async (gateway, signal) => {
      await gateway.close?.(attempt, signal);
      return gateway.close !== undefined;
    }).catch((error) => {
      if (!(error instanceof WaypostError)) throw error;
    });
    if (!isClosed) continue;
    await ctx.db.paymentAttempt.updateMany({
      where: { id: attempt.id, status: { notIn: ['PAID', 'UNDER_WAY'] } },
      data: { status: 'EXPIRED', error: PRICE_FELL },
    });
  }
}
