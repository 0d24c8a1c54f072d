import { sha256 } from '../../platform/crypto.ts';
import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';

export type Idempotency = { idempotencyKey: string; inputHash: string };

/** A key is its sender's own: two API keys that both send "1" do not meet. */
export function idempotencyOf(
  { actor }: Context,
  request: { idempotencyKey?: string },
): Idempotency | undefined {
  if (request.idempotencyKey === undefined) return undefined;
  return {
    idempotencyKey: `${actor.id ?? actor.kind} ${request.idempotencyKey}`,
    // Parsing has put the fields into the schema's order.
    inputHash: sha256(JSON.stringify(request)),
  };
}

export function demandSameInput(first: Pick<Order, 'inputHash'>, { inputHash }: Idempotency): void {
  if (first.inputHash === inputHash) return;
  const message = 'This idempotency key was used with other input. Use a new key for a new order.';
  throw new WaypostError('IDEMPOTENCY_CONFLICT', message, { field: 'idempotencyKey' });
}

/** The order that an earlier request with this key made, if there is one. */
async function firstOrderWith(
  { db, workspace }: Context,
  idempotency: Idempotency,
): Promise<Order | null> {
  const { idempotencyKey } = idempotency;
  const first = await db.order.findFirst({ where: { workspaceId: workspace.id, idempotencyKey } });
  if (first) demandSameInput(first, idempotency);
  return first;
}

/** Runs `place`. A repeat gets the first order, even where that one took the last place. */
export async function onlyOnce(
  ctx: Context,
  idempotency: Idempotency | undefined,
  place: () => Promise<Order>,
): Promise<Order> {
  try {
    return await place();
  } catch (error) {
    const isRefusal = error instanceof WaypostError || refusalIn(error);
    const first = idempotency && isRefusal && (await firstOrderWith(ctx, idempotency));
    if (!first) throw error;
    return first;
  }
}

/** For a payment, a refund or an adjustment. */
export function idempotencyConflict(): WaypostError {
  const message = 'This idempotency key was used with another amount. Use a new key.';
  return new WaypostError('IDEMPOTENCY_CONFLICT', message, { field: 'idempotencyKey' });
}
