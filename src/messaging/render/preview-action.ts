// Renders an action for a real or a sample order, to look at or to send to oneself.

import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { newId } from '../../platform/crypto.ts';
import type { Action, Channel, Delivery } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { id, jsonObject, line, parse, text } from '../../platform/input.ts';
import { languageTag } from '../../platform/languages/reader.ts';
import { actionInput, CONTENT_FIELDS } from '../actions/action-input.ts';
import { channelIn } from '../actions/action-row.ts';
import { checkContent } from '../actions/check-content.ts';
import { type ActionView, requireAction } from '../actions/find-actions.ts';
import { deliveriesById } from '../deliveries/find-deliveries.ts';
import { planDeliveries } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { isOverridden } from '../director/registry.ts';
import { draftsFromTemplate } from '../director/run-template.ts';
import { dispatchersOf } from '../dispatchers/dispatchers.ts';
import { guestViewOf } from '../guest-view.ts';
import { type Subject, saleIn, subjectOf } from '../subject.ts';
import { triggerRows } from '../triggers/trigger-input.ts';
import { addressFor } from './recipients.ts';
import { type Draft, renderMessages } from './render-message.ts';
import { sampleOf } from './sample-order.ts';

const trial = z.object({
  orderId: id.optional().describe('Left out: a sample order.'),
  language: languageTag.optional().describe("Default: that of the order's guest."),
  data: jsonObject.default({}).describe("The event's payload."),
  customMessage: text(10_000).optional().describe('Fills the {{customMessage}} block.'),
});

export const previewRequest = trial
  .extend({
    actionId: id.optional().describe('A saved action.'),
    action: actionInput.optional().describe('Or one that is not saved yet.'),
  })
  .meta({ title: 'PreviewActionInput' });

export const testRequest = trial
  .extend({
    actionId: id.describe('The action. It need not be active.'),
    to: line(254).optional().describe('The one recipient. A webhook goes to its own address.'),
  })
  .meta({ title: 'TestActionInput' });

async function triedOn(
  ctx: Context,
  name: string,
  { orderId, ...details }: z.output<typeof trial>,
): Promise<Subject> {
  const cause = {
    key: newId(),
    name,
    at: ctx.clock.now(),
    data: details.data,
    customMessage: details.customMessage,
  };
  if (orderId) {
    const real = await subjectOf(ctx, cause, await requireOrder(ctx, orderId, 'orderId'));
    return {
      ...real,
      payment: real.payment ?? real.payments.at(-1),
      invoice: real.invoice ?? real.invoices.at(-1),
    };
  }
  return { ...(await subjectOf(ctx, cause)), ...sampleOf(ctx) };
}

async function subjectFor(
  ctx: Context,
  name: string,
  request: z.output<typeof trial>,
): Promise<Subject> {
  const subject = await triedOn(ctx, name, request);
  const language = request.language ?? saleIn(subject)?.language;
  return { ...subject, guest: await guestViewOf(ctx, subject, language) };
}

function unsaved(ctx: Context, input: z.output<typeof actionInput>): ActionView {
  const channel = channelIn(input);
  checkContent(ctx, input);
  // Only to refuse what saving would.
  triggerRows(input.triggers ?? []);
  const { name, code } = input;
  return {
    id: newId(),
    workspaceId: ctx.workspace.id,
    name,
    code,
    channel,
    content: input[CONTENT_FIELDS[channel]] as Action['content'],
    color: null,
    activeSince: null,
    managed: false,
    sealed: null,
    partnerId: null,
    subscriberId: null,
    notificationTypes: [],
    sandbox: false,
    marketing: input.marketing ?? false,
    priority: 0,
    priorityGroup: null,
    dispatcherId: null,
    segmentIds: [],
    deletedAt: null,
    triggers: [],
  };
}

export async function previewAction(
  ctx: Context,
  input: z.input<typeof previewRequest>,
): Promise<(Draft & { channel: Channel })[]> {
  const { actionId, action: draft, ...rest } = parse(previewRequest, input);
  if (!actionId === !draft) throw invalid('actionId', 'is required, or else action, but not both.');
  const action = draft ? unsaved(ctx, draft) : await requireAction(ctx, actionId ?? '', 'actionId');
  const event = (draft ?? action).triggers?.find((it) => it.event)?.event;
  const subject = await subjectFor(ctx, event ?? 'TEST', rest);
  if (!draft && isOverridden(action.code)) return draftsFromTemplate(ctx, action, subject);
  const drafts = renderMessages(ctx, action, subject, { deliveryId: newId() });
  return drafts.map((it) => ({ ...it, channel: action.channel }));
}

/** Goes to `to` alone, with no copies, and is no part of the order's timeline. */
export async function testAction(
  ctx: Context,
  input: z.input<typeof testRequest>,
): Promise<Delivery[]> {
  const { actionId, to, ...rest } = parse(testRequest, input);
  const action = await requireAction(ctx, actionId, 'actionId');
  if (action.channel !== 'WEBHOOK' && !to) throw invalid('to', 'is required.');
  const only =
    action.channel === 'WEBHOOK' ? [] : [addressFor(ctx.workspace, action.channel, to ?? '')];
  if (only[0]?.problem) throw invalid('to', only[0].problem);

  // Under its own event's name, so that it takes the way of a real one; stored as a test.
  const subject = await subjectFor(
    ctx,
    action.triggers.find((it) => it.event)?.event ?? 'MANUAL',
    rest,
  );
  if (action.channel === 'WEBHOOK') subject.cause.name = 'TEST';
  const planned = planDeliveries(ctx, await dispatchersOf(ctx), action, subject, only).map(
    (delivery) => ({
      ...delivery,
      event: 'TEST',
      orderId: null,
      clientId: null,
      maxAttempts: 1,
    }),
  );
  return deliveriesById(ctx, await transaction(ctx, (tx) => queueDeliveries(tx, planned)));
}
