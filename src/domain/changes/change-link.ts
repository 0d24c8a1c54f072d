// An order's page can be found by anyone who knows its code and its buyer's address. So cancelling
// or moving it there also takes a key, which is only ever mailed to the buyer.
import { after, HOUR } from '../../platform/clock.ts';
import { isSameSecret, stampOf } from '../../platform/crypto.ts';
import type { Order } from '../../platform/database/client.ts';
import { countUse } from '../accounts/rate-limit.ts';
import type { Context, Services } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { publicUrlOf } from '../orders/find-orders.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';

type Addressed = Pick<OrderSnapshot, 'id' | 'contact'>;

const MAILS = { uses: 3, window: HOUR, rule: 'An order may ask for 3 links an hour.' };

const ANY_KEY = /\d{13}-[\w-]{24}/g;

/** It dies with the address that it was sent to. */
function keyOf({ secret }: Services, { id, contact }: Addressed, until: number): string {
  return `${until}-${stampOf(secret, 'order change', `${id} ${contact.email} ${until}`)}`;
}

/** Good for 24 hours, or for as long as the order awaits a choice. It must never be stored. */
export function newChangeKey(
  services: Services,
  order: Addressed & Pick<Order, 'chooseUntil'>,
): string {
  const usual = after(services.clock.now(), 24 * HOUR);
  return keyOf(services, order, Math.max(Number(usual), Number(order.chooseUntil)));
}

export function changeUrlOf(
  services: Services,
  order: OrderSnapshot,
  key = newChangeKey(services, order),
): string {
  return `${publicUrlOf(services, order)}/changes?key=${key}`;
}

export function replaceChangeKeys(text: string, replacement: string): string {
  return text.replace(ANY_KEY, replacement);
}

/** A sandbox order needs none: its mails reach nobody, and nothing is at stake. */
export function opensChanges(services: Services, order: OrderSnapshot, key: string): boolean {
  const until = Number.parseInt(key, 10);
  const isFresh = until > services.clock.now().getTime();
  return order.sandbox || (isFresh && isSameSecret(key, keyOf(services, order, until)));
}

export async function requestChangeLink(ctx: Context, { id }: Pick<Order, 'id'>): Promise<void> {
  await countUse(ctx, `change link ${id}`, MAILS);
  await emit(ctx, 'CHANGE_LINK_REQUESTED', { orderId: id });
}
