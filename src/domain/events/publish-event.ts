import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import type { Event } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { code, id, jsonObject, line, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { announceEvents } from './emit.ts';
import { EVENTS, eventNameFrom, isBuiltIn } from './names.ts';

/** What stands in place of an event's name where something else caused a message. */
export const OTHER_CAUSES = ['SCHEDULE', 'DEPARTURE', 'MANUAL', 'TEST', 'MESSAGE'];

/** Any name may be an outside system's, but one a letter or two from ours is surely a slip. */
export const eventName = line(100)
  .overwrite(eventNameFrom)
  .regex(/^[A-Z][A-Z\d]*(_[A-Z\d]+)*$/, 'must be a name such as ORDER_CONFIRMED.')
  .check((check) => {
    const nearest = closest(check.value, Object.keys(EVENTS));
    if (isBuiltIn(check.value) || distance(check.value, nearest) > 2) return;
    check.issues.push({
      code: 'custom',
      input: check.value,
      message: `is unknown. Did you mean ${nearest}?`,
    });
  });

export const publishedEvent = z
  .object({
    name: eventName.describe('Its name, as WIN_EVENT or WinEvent. Not one of the built-in ones.'),
    data: jsonObject.default({}).describe('What filters and templates see as `data`.'),
    brand: code
      .optional()
      .describe('The brand that it concerns, unless `data.brand_id` names one.'),
    orderId: id.optional().describe('An order that it concerns, whose variables it then has.'),
  })
  .meta({ title: 'PublishEventInput' });

/** Puts an outside system's event into the outbox, where actions meet it like any other. */
export async function publishEvent(
  ctx: Context,
  input: z.input<typeof publishedEvent>,
): Promise<Event> {
  const { name, data, brand, orderId } = parse(publishedEvent, input);
  // An outside system with accounts of its own has this event too.
  const isShared = name === 'FORGOT_PASSWORD_STARTED';
  if ((isBuiltIn(name) && !isShared) || OTHER_CAUSES.includes(name)) {
    throw invalid('name', `${name} is built in, and only Waypost emits it.`);
  }
  const workspaceId = ctx.workspace.id;
  if (orderId && !(await ctx.db.order.count({ where: { id: orderId, workspaceId } }))) {
    throw notFound('orderId', 'order');
  }
  const payload = brand ? { ...data, brand_id: data.brand_id ?? brand } : data;
  const event = await ctx.db.event.create({
    data: {
      workspaceId,
      name,
      orderId,
      actorId: ctx.actor.id,
      actorKind: ctx.actor.kind,
      data: payload as object,
      createdAt: ctx.clock.now(),
    },
  });
  announceEvents(ctx);
  return event;
}
