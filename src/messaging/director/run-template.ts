import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Action, Delivery } from '../../platform/database/client.ts';
import { describeError, WaypostError } from '../../platform/errors.ts';
import { withinTime } from '../../platform/within-time.ts';
import { ACCOUNT_ACTION, linkOrderOf } from '../account-link.ts';
import { routeDraft, templateInputOf } from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { dispatchersOf } from '../dispatchers/dispatchers.ts';
import type { EmailMessage, TemplateCall } from '../message.ts';
import { type Subject, subjectOf } from '../subject.ts';
import { SendFailure } from '../transport.ts';
import { modulesOf } from './modules.ts';
import { MessagingDirector } from './registry.ts';
import { draftsOf, type RoutedDraft } from './work-items.ts';

const TIME_LIMIT = 30 * SECOND;

async function resolve(
  ctx: Context,
  { template, input }: TemplateCall,
  subject: Subject,
  stopping: AbortSignal,
): Promise<RoutedDraft[]> {
  const resolver = MessagingDirector.getTemplate(template);
  if (!resolver) throw new SendFailure(`No template "${template}" is registered in this process.`);
  const modules = modulesOf(ctx, { workspace: ctx.workspace, subject });
  const items = await withinTime(TIME_LIMIT, stopping, async () => resolver(input, { modules }));
  try {
    return draftsOf(subject.workspace, items);
  } catch (error) {
    if (!(error instanceof WaypostError)) throw error;
    throw new SendFailure(`The template "${template}" returned a fault in ${error.message}`, {
      final: 'ERROR',
    });
  }
}

/** For a preview. */
export function draftsFromTemplate(
  ctx: Context,
  action: Action,
  subject: Subject,
): Promise<RoutedDraft[]> {
  const { code, channel } = action;
  const call = { template: code, input: templateInputOf(action, subject) };
  return resolve(ctx, call, subject, new AbortController().signal).catch((error) => [
    { channel, recipient: '', problem: describeError(error) },
  ]);
}

/** Replaces a delivery that stands in for a function's messages with those messages. */
export async function runTemplate(
  ctx: Context,
  standIn: Delivery & { action: Action },
  stopping: AbortSignal,
): Promise<void> {
  const { id, key, event: name, orderId, createdAt: at, action } = standIn;
  const call = standIn.message as TemplateCall;
  const customMessage = call.input.customMessage as string | undefined;
  const { input: data, standing } = call;
  const subject = await subjectOf(ctx, { key, name, at, orderId, standing, customMessage, data });
  const drafts = await resolve(ctx, call, subject, stopping);
  const dispatchers = await dispatchersOf(ctx);
  const link = linkOrderOf(subject.account, action.code === ACCOUNT_ACTION);
  const linked = (draft: RoutedDraft): RoutedDraft =>
    link && draft.channel === 'EMAIL' && draft.message
      ? { ...draft, message: { ...(draft.message as EmailMessage), link } }
      : draft;
  const planned = drafts.flatMap((draft, index) =>
    routeDraft(dispatchers, action, subject, linked(draft), draft).map((it) => ({
      ...it,
      key: `${it.key} ${index}`,
    })),
  );
  await transaction(ctx, async (tx) => {
    await tx.db.delivery.deleteMany({ where: { id } });
    await queueDeliveries(tx, planned);
  });
}
