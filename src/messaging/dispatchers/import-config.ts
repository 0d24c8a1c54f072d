// Reads dispatchers and templates in BitBridge's JSON form. Importing again replaces them.
import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { Dispatcher } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { jsonObject, line, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { type ActionChanges, type ActionInput, priority } from '../actions/action-input.ts';
import { type ActionView, actionsOf } from '../actions/find-actions.ts';
import { createAction, updateAction } from '../actions/save-action.ts';
import { CHANNEL_OF } from './configs.ts';
import { createDispatcher, dispatchersOf, updateDispatcher } from './dispatchers.ts';

const common = {
  event_types: list(line()).optional(),
  enabled: z.boolean().default(true),
  priority: priority.default(0),
};

const dispatcherJson = z.object({
  ...common,
  id: line(),
  dispatcher_type: z.enum(['Smtp', 'Telegram']),
  brand_id: line().nullable().default(null),
  config: jsonObject,
});

const templateJson = z.object({
  ...common,
  id: line(100).optional(),
  dispatcher_id: line().optional(),
  event_filter: jsonObject.optional(),
  subscribers: list(z.coerce.string()).default([]),
  context: z
    .object({
      recipient: z
        .object({ Relative: z.string().optional(), Absolute: z.coerce.string().optional() })
        .optional(),
    })
    .optional(),
  config: z.object({
    template_subject: z.string().optional(),
    template_html: z.string().optional(),
    template_plain: z.string().optional(),
    messages: list(
      z.object({ message_type: line().toUpperCase(), message_data: z.string() }),
    ).optional(),
  }),
});

export const configImport = z
  .object({
    dispatchers: list(jsonObject)
      .default([])
      .describe('Each has id, dispatcher_type, config and so on.'),
    templates: list(jsonObject)
      .default([])
      .describe('Each has config, event_filter, subscribers and so on.'),
  })
  .meta({ title: 'MessagingConfigInput' });

async function importDispatcher(tx: Context, json: unknown): Promise<Dispatcher> {
  const {
    id: name,
    dispatcher_type,
    event_types = [],
    brand_id,
    config,
    ...rest
  } = parse(dispatcherJson, json);
  const input = {
    ...rest,
    name,
    events: event_types,
    brand: brand_id,
    [dispatcher_type.toLowerCase()]: config,
  };
  const existing = (await dispatchersOf(tx)).find((it) => it.name === name);
  return existing ? updateDispatcher(tx, existing.id, input) : createDispatcher(tx, input);
}

function contentIn({
  config,
  subscribers: to,
  context,
}: z.output<typeof templateJson>): ActionChanges {
  const { Relative: relative, Absolute: absolute } = context?.recipient ?? {};
  const addressing = { to, recipient: context?.recipient ? { relative, absolute } : null };
  if (config.messages) {
    const messages = config.messages.map((it) => ({
      type: it.message_type as 'HTML',
      content: it.message_data,
    }));
    return { telegram: { ...addressing, messages } };
  }
  const {
    template_subject: subject = null,
    template_html: html = null,
    template_plain: text = null,
  } = config;
  return { email: { ...addressing, subject, html, text } };
}

/** A template that lists no events answers those that its dispatchers list. */
async function importTemplate(tx: Context, json: unknown): Promise<ActionView> {
  const template = parse(templateJson, json);
  const channel = template.config.messages ? 'TELEGRAM' : 'EMAIL';
  const dispatchers = (await dispatchersOf(tx)).filter(({ type }) => CHANNEL_OF[type] === channel);
  const bound = dispatchers.find(({ name }) => name === template.dispatcher_id);
  if (template.dispatcher_id && !bound) throw notFound('dispatcher_id', `${channel} dispatcher`);
  const events =
    template.event_types ?? unique((bound ? [bound] : dispatchers).flatMap((it) => it.events));
  if (events.length === 0)
    throw invalid('event_types', 'is required, as no dispatcher lists an event.');

  const name = template.id ?? `imported-${sha256(JSON.stringify(json)).slice(0, 8)}`;
  const input = {
    ...contentIn(template),
    name,
    code: name.replace(/[^\w.:-]+/g, '-'),
    active: template.enabled,
    priority: template.priority,
    priorityGroup: `imported-${channel.toLowerCase()}`,
    dispatcherId: bound?.id ?? null,
    triggers: events.map((event) => ({ event, filter: template.event_filter })),
  };
  const existing = (await actionsOf(tx)).find(({ code }) => code === input.code);
  return existing ? updateAction(tx, existing.id, input) : createAction(tx, input as ActionInput);
}

async function inTurn<T>(
  items: unknown[],
  field: string,
  save: (json: unknown) => Promise<T>,
): Promise<T[]> {
  const saved: T[] = [];
  for (const [index, item] of items.entries()) {
    try {
      saved.push(await save(item));
    } catch (error) {
      if (!(error instanceof WaypostError)) throw error;
      const at = `${field}[${index}]`;
      throw new WaypostError(error.code, `${at}: ${error.message}`, { field: at });
    }
  }
  return saved;
}

/** All or nothing. */
export function importMessagingConfig(
  ctx: Context,
  input: z.input<typeof configImport>,
): Promise<{ dispatchers: Dispatcher[]; actions: ActionView[] }> {
  const { dispatchers, templates } = parse(configImport, input);
  return transaction(ctx, async (tx) => ({
    dispatchers: await inTurn(dispatchers, 'dispatchers', (json) => importDispatcher(tx, json)),
    actions: await inTurn(templates, 'templates', (json) => importTemplate(tx, json)),
  }));
}
