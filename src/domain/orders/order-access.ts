// Some of an order's fields are keys: a link opens its page, and a gift certificate's code pays.
import { isStaff, may, notAuthorized, type Permission } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { isOwnOrder } from './find-orders.ts';

/** On others' orders, staff need one of these permissions. Nobody else reaches others' orders. */
export async function demandUnlessOwn(
  ctx: Context,
  orderId: string,
  ...anyOf: readonly Permission[]
): Promise<void> {
  if (!isStaff(ctx) || anyOf.some((it) => may(ctx, it))) return;
  if (!(await isOwnOrder(ctx, orderId))) throw notAuthorized();
}
