import type { z } from 'zod';
import { newPublicToken } from '../../platform/crypto.ts';
import type { WaitingEntry } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { limitVisitor } from '../accounts/rate-limit.ts';
import { demandVisible } from '../catalog/visibility.ts';
import { holdOf } from '../checkout/check-out.ts';
import { findBrokenRules } from '../checkout/check-rules.ts';
import type { OrderPlan } from '../checkout/plan.ts';
import { planSale } from '../checkout/plan-sale.ts';
import { readSale } from '../checkout/read-sale.ts';
import { enforce } from '../checkout/rules/table.ts';
import type { Context } from '../context/context.ts';
import { announceRoom } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { withSalesLock } from '../orders/locks.ts';
import { type OrderRequest, orderInput } from '../orders/order-input.ts';

export const joinInput = orderInput
  .pick({
    selection: true,
    client: true,
    language: true,
    participants: true,
    paymentIntention: true,
  })
  .meta({ title: 'JoinWaitingListInput' });

/** The order must be sound in all but that there is no room for it. */
async function demandSoldOut(ctx: Context, plan: OrderPlan): Promise<void> {
  const broken = await findBrokenRules(ctx, plan, {});
  enforce(broken.filter(({ error }) => error.code !== 'SOLD_OUT'));
  if (broken.length > 0) return;
  const message = 'There is room for this party. Book it with createOrder.';
  throw new WaypostError('NOT_SOLD_OUT', message, { field: 'selection' });
}

async function enter(tx: Context, request: OrderRequest): Promise<WaitingEntry> {
  await demandVisible(tx, request.selection);
  const plan = planSale(tx, await readSale(tx, request, {}));
  await demandSoldOut(tx, plan);
  const { order, quote } = plan;
  const { workspaceId, sandbox, origin, apiKeyId, userId, paymentIntention, createdAt } = order;
  const departureId = plan.departure.id;
  const [entry] = await tx.db.waitingEntry.createManyAndReturn({
    skipDuplicates: true,
    data: {
      workspaceId,
      sandbox,
      origin,
      apiKeyId,
      userId,
      departureId,
      publicToken: newPublicToken(),
      email: request.client.email.toLowerCase(),
      contact: request.client,
      language: request.language,
      selection: { ...request.selection, departureId },
      participants: request.participants ?? [],
      paymentIntention,
      places: quote.places,
      createdAt,
    },
  });
  if (!entry) {
    const message = 'This address is on the waiting list for this departure already.';
    throw new WaypostError('ALREADY_EXISTS', message, { field: 'client.email' });
  }
  await emit(tx, 'WAITING_LIST_JOINED', { entryId: entry.id, departureId, places: entry.places });
  // A place may have been freed since the check, when this entry could not yet be seen.
  announceRoom(tx);
  return entry;
}

/** Checked and limited as an order is, since it may become one. */
export function joinWaitingList(
  ctx: Context,
  input: z.input<typeof joinInput>,
): Promise<WaitingEntry> {
  const request = parse(joinInput, input);
  return limitVisitor(
    ctx,
    () => withSalesLock(ctx, (tx) => enter(tx, request)),
    () => holdOf(ctx, request.selection),
  );
}
