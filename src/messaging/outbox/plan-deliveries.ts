import type { Context } from '../../domain/context/context.ts';
import { orderById } from '../../domain/orders/find-orders.ts';
import { snapshotOf } from '../../domain/orders/order-snapshot.ts';
import type { Event } from '../../platform/database/client.ts';
import { type ActionView, actionsOf, contentOf } from '../actions/find-actions.ts';
import type { NewDelivery } from '../deliveries/queue-deliveries.ts';
import { renderEmail } from '../templates/render-email.ts';

/** The messages that one workspace's events call for. */
export async function planDeliveries(ctx: Context, events: Event[]): Promise<NewDelivery[]> {
  const actions = (await actionsOf(ctx)).filter(({ active }) => active);
  const planned = await Promise.all(events.map((event) => planFor(ctx, event, actions)));
  return planned.flat();
}

async function planFor(ctx: Context, event: Event, actions: ActionView[]): Promise<NewDelivery[]> {
  const triggered = actions.filter(({ triggers }) =>
    triggers.some((it) => it.event === event.name),
  );
  const order = triggered.length > 0 && event.orderId && (await orderById(ctx, event.orderId));
  if (!order) return [];
  const snapshot = await snapshotOf(ctx, order);
  return triggered.map((action) => {
    const message = renderEmail(ctx, contentOf(ctx, action), snapshot);
    return {
      workspaceId: ctx.workspace.id,
      key: `${event.id} ${action.id} ${message.to}`,
      actionId: action.id,
      event: event.name,
      orderId: order.id,
      sandbox: order.sandbox,
      channel: action.channel,
      recipient: message.to,
      message,
    };
  });
}
