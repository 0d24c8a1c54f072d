import type { Order, Prisma } from '../../platform/database/client.ts';
import type { Context, Services } from '../context/context.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { withOrder } from './locks.ts';

const PAGE = 200;

/** Runs `work` on each due order of any workspace, under its lock. It must end its being due. */
export async function withDueOrders(
  services: Services,
  dueAt: (now: Date) => Prisma.OrderWhereInput,
  work: (tx: Context, order: Order) => Promise<unknown>,
): Promise<void> {
  for (let size = PAGE; size === PAGE; ) {
    const due = await services.db.order.findMany({
      where: dueAt(services.clock.now()),
      select: { id: true, workspaceId: true },
      take: PAGE,
    });
    for (const { id, workspaceId } of due) {
      await withOrder(await systemContextIn(services, workspaceId), id, work);
    }
    size = due.length;
  }
}
