// A partner's webhook is an ordinary action that is bound to the partner's orders.
import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { actingPartner } from '../../domain/partners/partners.ts';
import type { Action } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { editAutomation } from '../edit-automation.ts';
import { STATUS_AFTER } from '../render/partner-webhook-body.ts';
import { webhookContent } from './content-input.ts';
import { createAction, updateAction } from './save-action.ts';

export const partnerWebhookInput = webhookContent
  .pick({ url: true, secret: true })
  .extend({ enabled: z.boolean().default(true).describe('Default true.') })
  .meta({ title: 'PartnerWebhookInput' });

export async function partnerWebhook(ctx: Context): Promise<Action | null> {
  const { id: partnerId } = await actingPartner(ctx);
  return ctx.db.action.findFirst({
    where: { partnerId, sandbox: ctx.actor.sandbox, deletedAt: null },
  });
}

/** A partner has one for its live keys, and one for its sandbox keys. */
export function setPartnerWebhook(
  ctx: Context,
  input: z.input<typeof partnerWebhookInput>,
): Promise<Action> {
  const { enabled: active, ...webhook } = parse(partnerWebhookInput, input);
  return editAutomation(ctx, 'partnerWebhook.set', async (tx) => {
    const present = await partnerWebhook(tx);
    if (present) return updateAction(tx, present.id, { webhook, active });
    const { id: partnerId, name } = await actingPartner(tx);
    const { sandbox } = tx.actor;
    const triggers = Object.keys(STATUS_AFTER).map((event) => ({ event }));
    const code = `partner:${partnerId}:${sandbox ? 'sandbox' : 'live'}`;
    const { id } = await createAction(tx, { name, code, webhook, triggers, active });
    return tx.db.action.update({ where: { id }, data: { partnerId, sandbox } });
  });
}
