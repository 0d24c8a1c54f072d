// Actions that staff run by hand.

import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { newId } from '../../platform/crypto.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { id, parse, text } from '../../platform/input.ts';
import { type ActionView, requireAction } from '../actions/find-actions.ts';
import { MANAGED_ACTIONS, managedActionOf } from '../actions/managed.ts';
import { deliveriesById } from '../deliveries/find-deliveries.ts';
import { planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { type Cause, type Subject, subjectOf } from '../subject.ts';
import { type Automations, automationsOf } from './automations.ts';
import { reasonFor } from './explain-action.ts';
import { type Fits, judgeFor } from './verdict.ts';

export const manualRun = z
  .object({
    actionId: id.describe('An action with a manual trigger.'),
    orderId: id.describe('The order.'),
    invoiceId: id.optional().describe('One of its invoices, for the invoice variables and PDF.'),
    paymentId: id.optional().describe('One of its payments, for the payment variables.'),
    customMessage: text(10_000).optional().describe('Fills the {{customMessage}} block.'),
  })
  .meta({ title: 'RunActionInput' });

/** Staff choose one action, so no other competes with it. */
export function manually({ id }: ActionView, placement?: string | null): Fits {
  return (trigger) =>
    trigger.actionId === id &&
    trigger.kind === 'MANUAL' &&
    trigger.placement === (placement ?? trigger.placement);
}

export function byHand({ clock }: Context, details: Partial<Cause> = {}): Cause {
  return { key: newId(), name: 'MANUAL', at: clock.now(), data: {}, ...details };
}

export async function sendNow(
  ctx: Context,
  { dispatchers }: Automations,
  action: ActionView,
  subject: Subject,
): Promise<Delivery[]> {
  const planned = planDeliveries(ctx, dispatchers, action, subject);
  return deliveriesById(ctx, await transaction(ctx, (tx) => queueDeliveries(tx, planned)));
}

/** The buttons to show on an order: the active manual actions whose conditions it meets. */
export async function manualActionsFor(
  ctx: Context,
  orderId: string,
  placement?: string | null,
): Promise<ActionView[]> {
  const subject = await subjectOf(ctx, byHand(ctx), await requireOrder(ctx, orderId, 'orderId'));
  const automations = await automationsOf(ctx);
  const verdicts = await Promise.all(
    automations.actions.map(async (it) =>
      (await judgeFor(ctx, automations, subject, manually(it, placement)))(it),
    ),
  );
  return automations.actions.filter((_, index) => verdicts[index]?.outcome === 'FIRES');
}

export async function runAction(
  ctx: Context,
  input: z.input<typeof manualRun>,
): Promise<Delivery[]> {
  const { actionId, orderId, customMessage, ...data } = parse(manualRun, input);
  const action = await requireAction(ctx, actionId, 'actionId');
  const subject = await subjectOf(
    ctx,
    byHand(ctx, { customMessage, data }),
    await requireOrder(ctx, orderId, 'orderId'),
  );
  if (data.invoiceId && !subject.invoice) throw notFound('invoiceId', 'invoice on this order');
  if (data.paymentId && !subject.payment) throw notFound('paymentId', 'payment on this order');
  if (!data.invoiceId && managedActionOf(action) === MANAGED_ACTIONS.INVOICE) {
    throw invalid('invoiceId', 'is required for this action.');
  }
  const automations = await automationsOf(ctx);
  const verdict = (await judgeFor(ctx, automations, subject, manually(action)))(action);
  if (verdict.outcome !== 'FIRES') {
    const message = `The action cannot be run on this order. ${reasonFor(verdict, 'a manual run')}`;
    throw new WaypostError('INVALID_STATUS', message, { field: 'actionId' });
  }
  return sendNow(ctx, automations, action, subject);
}
