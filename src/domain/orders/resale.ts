// What makes an ordinary order a partner's, whichever way it comes in.
import type { Order } from '../../platform/database/client.ts';

/** Amounts are minor units, as text. The order's own total is the net price. */
export interface Resale {
  retail: string;
  sellingPrice?: string;
  /** Why its capture failed. */
  failure?: { code: string; message: string };
}

export function resaleOf({ resale }: Pick<Order, 'resale'>): Resale {
  return resale as unknown as Resale;
}
