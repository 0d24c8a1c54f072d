// A cancellation commits its refunds as unsent, so that a crash before they are sent loses none.
import { after, MINUTE } from '../../platform/clock.ts';
import type { Refund } from '../../platform/database/client.ts';
import { type Context, type Services, systemContext } from '../context/context.ts';
import { askAboutRefund } from '../payments/refunds.ts';
import { workspaceById } from '../workspaces/find-workspaces.ts';

const UNSENT = { unsent: true, status: 'PENDING' } as const;

/** Once the cancellation has committed. Clearing the mark claims a refund, so it is sent once. */
export async function sendRefunds(ctx: Context, refunds: readonly Refund[]): Promise<void> {
  for (const refund of refunds) {
    const { count } = await ctx.db.refund.updateMany({
      where: { id: refund.id, ...UNSENT },
      data: { unsent: false, checkAt: after(ctx.clock.now(), 5 * MINUTE) },
    });
    if (count > 0) await askAboutRefund(ctx, refund, 'refund');
  }
}

export async function sendUnsentRefunds(services: Services): Promise<void> {
  for (const refund of await services.db.refund.findMany({ where: UNSENT })) {
    const workspace = await workspaceById(services, refund.workspaceId);
    await sendRefunds(systemContext(services, workspace), [refund]);
  }
}
