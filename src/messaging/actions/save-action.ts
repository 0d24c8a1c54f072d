import type { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { changed } from '../../platform/changes.ts';
import { after, HOUR } from '../../platform/clock.ts';
import { newId, seal } from '../../platform/crypto.ts';
import type { Action } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { alreadyExists, invalid } from '../../platform/errors.ts';
import { integer, parse } from '../../platform/input.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { editAutomation } from '../edit-automation.ts';
import { checkMarketing } from '../marketing/consent.ts';
import { type TriggerRow, triggerRows } from '../triggers/trigger-input.ts';
import {
  type ActionChanges,
  type ActionInput,
  actionChanges,
  actionInput,
  CONTENT_FIELDS,
} from './action-input.ts';
import { channelIn, checkLinks, contentColumns, secretsOf } from './action-row.ts';
import { checkContent } from './check-content.ts';
import { webhookSecret } from './content-input.ts';
import { emailContentOf } from './email-content.ts';
import { type ActionView, requireAction, WITH_TRIGGERS } from './find-actions.ts';
import { MANAGED_ACTIONS } from './managed.ts';

const MANAGED_EDITS = [
  'subject',
  'html',
  'text',
  'translations',
  'senderName',
  'senderAddress',
  'cc',
  'bcc',
];

function checkCode(code: string | undefined): void {
  if (code && Object.hasOwn(MANAGED_ACTIONS, code)) throw alreadyExists('code', code);
}

export function createAction(ctx: Context, input: ActionInput): Promise<ActionView> {
  const {
    email,
    webhook,
    telegram,
    sms,
    triggers = [],
    active = true,
    ...fields
  } = parse(actionInput, input);
  const contents = { email, webhook, telegram, sms };
  const channel = channelIn(contents);
  checkCode(fields.code);
  return editAutomation(ctx, 'action.created', async (tx) => {
    const id = newId();
    await checkLinks(tx, channel, fields);
    const data = {
      ...fields,
      ...(await contentColumns(tx, id, contents)),
      id,
      channel,
      workspaceId: tx.workspace.id,
      activeSince: active ? tx.clock.now() : null,
      triggers: { createMany: { data: triggerRows(triggers) } },
    };
    const creation = tx.db.action.create({ data, include: WITH_TRIGGERS });
    return checkMarketing(await creation.catch(orTaken('code', data.code)));
  });
}

type Changes = z.output<typeof actionChanges>;

const given = (fields: object = {}): string[] =>
  Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [name]));

/** Null gives a field its built-in value back. */
function managedContent(
  tx: Context,
  action: Action,
  { active, email, ...rest }: Changes,
): { content: object } {
  const locked = [
    ...given(rest),
    ...given(email)
      .filter((it) => !MANAGED_EDITS.includes(it))
      .map((it) => `email.${it}`),
  ];
  if (locked[0]) throw invalid(locked[0], 'cannot be changed on a managed action.');
  const content = changed(action.content as object, email);
  checkContent(tx, {
    email: emailContentOf(staffOf(tx.workspace), { ...action, content } as Action),
  });
  return { content };
}

async function ownContent(tx: Context, action: Action, changes: Changes): Promise<object> {
  const field = CONTENT_FIELDS[action.channel];
  const foreign = Object.values(CONTENT_FIELDS).find((it) => it !== field && changes[it]);
  if (foreign) throw invalid(foreign, `does not apply: this action's channel is ${field}.`);
  if (!changes[field]) return {};
  const merged = changed(
    { ...(action.content as object), ...secretsOf(tx, action) },
    changes[field],
  );
  const content = parse(actionInput.shape[field], merged, field);
  return contentColumns(tx, action.id, { [field]: content }, action);
}

/** A new timed trigger starts from now, or it would catch up on days before it was there. */
function activeSinceAfter(
  { clock }: Context,
  action: ActionView,
  active: boolean | undefined,
  triggers: TriggerRow[] = [],
): Date | null {
  if (!(active ?? action.activeSince)) return null;
  const gainsTimed = triggers.some(
    ({ kind, minutesBefore = null }) =>
      (kind === 'SCHEDULE' || kind === 'DEPARTURE') &&
      !action.triggers.some((old) => old.kind === kind && old.minutesBefore === minutesBefore),
  );
  return gainsTimed ? clock.now() : (action.activeSince ?? clock.now());
}

export function updateAction(
  ctx: Context,
  actionId: string,
  input: ActionChanges,
): Promise<ActionView> {
  const changes = parse(actionChanges, input);
  const { email, webhook, telegram, sms, triggers, active, ...fields } = changes;
  return editAutomation(ctx, 'action.updated', async (tx) => {
    const action = await requireAction(tx, actionId);
    const content = action.managed
      ? managedContent(tx, action, changes)
      : await ownContent(tx, action, changes);
    checkCode(fields.code);
    await checkLinks(tx, action.channel, fields);
    const rows = triggers && triggerRows(triggers);
    const data = {
      ...fields,
      ...content,
      activeSince: activeSinceAfter(tx, action, active, rows),
      triggers: rows && { deleteMany: {}, createMany: { data: rows } },
    };
    const update = tx.db.action.update({ where: { id: action.id }, data, include: WITH_TRIGGERS });
    return checkMarketing(await update.catch(orTaken('code', fields.code)));
  });
}

/** Its deliveries stay in the report. Those of a webhook that still wait are given up. */
export function deleteAction(ctx: Context, actionId: string): Promise<ActionView> {
  return editAutomation(ctx, 'action.deleted', async (tx) => {
    const { id, managed } = await requireAction(tx, actionId);
    if (managed) throw invalid('id', 'is a managed action, which can only be switched off.');
    const data = {
      deletedAt: tx.clock.now(),
      activeSince: null,
      sealed: null,
      dispatcherId: null,
      segmentIds: [],
    };
    return tx.db.action.update({ where: { id }, data, include: WITH_TRIGGERS });
  });
}

/** For `overlapHours` requests carry a signature by the old secret too. It is safe to repeat. */
export function rotateWebhookSecret(
  ctx: Context,
  actionId: string,
  input: { secret: string; overlapHours?: number | null },
): Promise<ActionView> {
  const secret = parse(webhookSecret, input.secret, 'secret');
  const hours = parse(integer(0, 720).default(24), input.overlapHours, 'overlapHours');
  return editAutomation(ctx, 'action.updated', async (tx) => {
    const action = await requireAction(tx, actionId);
    const old = secretsOf(tx, action);
    if (!old) throw invalid('id', 'is not a webhook with a secret. Set one with updateAction.');
    if (old.secret === secret) return action;
    const previous = {
      secret: old.secret,
      until: after(tx.clock.now(), hours * HOUR).toISOString(),
    };
    const sealed = seal(tx.secret, action.id, { ...old, secret, previous });
    return tx.db.action.update({
      where: { id: action.id },
      data: { sealed },
      include: WITH_TRIGGERS,
    });
  });
}
