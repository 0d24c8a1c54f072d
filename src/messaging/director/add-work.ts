import { z } from 'zod';
import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { requireOrder } from '../../domain/orders/find-orders.ts';
import { workspaceById, workspaceNamed } from '../../domain/workspaces/find-workspaces.ts';
import { isId, newId } from '../../platform/crypto.ts';
import type { Workspace } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { integer, jsonObject, line, parse } from '../../platform/input.ts';
import { ACCOUNT_ACTION, linkInputOf } from '../account-link.ts';
import { type ActionView, actionsOf, addManagedActions } from '../actions/find-actions.ts';
import {
  deliveryBase,
  localeFor,
  type NewDelivery,
  planDeliveries,
  routeDraft,
} from '../deliveries/plan-deliveries.ts';
import { queueDeliveries } from '../deliveries/queue-deliveries.ts';
import { dispatchersOf } from '../dispatchers/dispatchers.ts';
import { inLanguage, type Subject, subjectOf } from '../subject.ts';
import { isOverridden } from './registry.ts';
import type { Work } from './types.ts';
import { draftsOf } from './work-items.ts';

/** The action under which messages that code adds one by one are reported. */
const LOOSE_MESSAGES = 'MESSAGE';

const envelope = z.object({
  type: line(),
  retries: integer(0, 100).optional(),
  workspace: line().optional(),
});

/** The workspace that an order, a client or a user belongs to. */
export async function workspaceOwning(
  services: Services,
  { orderId, userId }: Record<string, unknown>,
): Promise<Workspace | null> {
  const where = (id: unknown): { where: { id: string } } | undefined =>
    typeof id === 'string' && isId(id) ? { where: { id } } : undefined;
  const [order, person] = [where(orderId), where(userId)];
  const owned =
    (order && (await services.db.order.findUnique(order))) ??
    (person && (await services.db.client.findUnique(person))) ??
    (person && (await services.db.user.findUnique(person)));
  return owned?.workspaceId ? workspaceById(services, owned.workspaceId) : null;
}

/** A template in code gets a managed action of its name, by which its messages are reported. */
async function actionNamed(ctx: Context, code: string): Promise<ActionView> {
  const action = (await actionsOf(ctx)).find((it) => it.code === code);
  if (action) return action;
  if (code !== LOOSE_MESSAGES && !isOverridden(code)) {
    throw invalid(
      'input.template',
      `"${code}" is neither a registered template nor an action's code.`,
    );
  }
  await addManagedActions(ctx, [[code, { name: code, triggers: [] }]]);
  return actionNamed(ctx, code);
}

async function plan(ctx: Context, work: Work, key: string, name: string): Promise<NewDelivery[]> {
  const dispatchers = await dispatchersOf(ctx);
  const cause = { key, name, at: ctx.clock.now(), data: {} };
  if (work.type !== 'MESSAGE') {
    const [action, subject] = [await actionNamed(ctx, LOOSE_MESSAGES), await subjectOf(ctx, cause)];
    return draftsOf(ctx.workspace, [work]).flatMap((it) =>
      routeDraft(dispatchers, action, subject, it, it),
    );
  }
  const input = parse(jsonObject, JSON.parse(JSON.stringify(work.input ?? null)), 'input');
  const action = await actionNamed(ctx, parse(line(100), input.template, 'input.template'));
  const order = input.orderId
    ? await requireOrder(ctx, String(input.orderId), 'input.orderId')
    : undefined;
  const about = await subjectOf(ctx, { ...cause, data: input }, order);
  const subject = await inLanguage(ctx, about, input.locale);
  if (action.code === ACCOUNT_ACTION && !subject.account) throw notFound('input.userId', 'user');
  if (!action.activeSince) return [];
  if (!isOverridden(action.code)) return planDeliveries(ctx, dispatchers, action, subject);
  const given = { locale: localeFor(action, subject), ...input, ...linkInputOf(subject.account) };
  const message = { template: action.code, input: given };
  return [{ ...deliveryBase(action, subject), recipient: '', message }];
}

/** Resolves once the work is stored, and so sure to be done. `within`: a template's function. */
export async function addWork(
  services: Services,
  work: Work,
  within?: { workspace: Workspace; subject?: Subject },
): Promise<{ _id: string }> {
  const own = within?.workspace;
  const { retries, workspace: slug } = parse(envelope, work, 'work');
  const workspace =
    (slug ? null : (own ?? (await workspaceOwning(services, { ...work.input })))) ??
    (await workspaceNamed(services, slug));
  if (!workspace)
    throw invalid('workspace', 'is required, as this server does not have exactly one.');
  const ctx = systemContext(services, workspace);
  const _id = newId();
  const maxAttempts = retries === undefined ? undefined : retries + 1;
  // Work about a message stays marked as that, so its own failure cannot start a loop.
  const outer = within?.subject?.cause.name;
  const cause = outer?.startsWith('NOTIFICATION_') ? outer : 'MESSAGE';
  const planned = (await plan(ctx, work, _id, cause)).map((it) => {
    // For a MESSAGE, `retries` is about making the messages, never about sending them.
    const isLimited = work.type !== 'MESSAGE' || it.recipient === '';
    return isLimited ? { ...it, maxAttempts } : it;
  });
  await transaction(ctx, (tx) => queueDeliveries(tx, planned));
  return { _id };
}
