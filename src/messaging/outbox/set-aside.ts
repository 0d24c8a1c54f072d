// An event that cannot be processed waits, longer each time, and holds up no other.
import { z } from 'zod';
import { auditEvents } from '../../domain/audit/audit-events.ts';
import { may } from '../../domain/context/actor.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { separately, transaction } from '../../domain/context/transaction.ts';
import { announceEvents, type ClaimedEvent } from '../../domain/events/emit.ts';
import { after, HOUR, SECOND } from '../../platform/clock.ts';
import type { Event, Prisma } from '../../platform/database/client.ts';
import { describeError, notFound } from '../../platform/errors.ts';
import { parse, storable } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';

export type SetAsideEvent = Omit<Event, 'id'> & { id: string };

const eventId = z.string().regex(/^\d{1,18}$/, "is not an event's id.");

const shown = (event: Event): SetAsideEvent => ({ ...event, id: String(event.id) });

/** It is audited now if it can be, so that a broken action keeps nothing out of the log. */
export async function setAside(
  services: Services,
  { id, name, failures }: Pick<ClaimedEvent, 'id' | 'name' | 'failures'>,
  cause: unknown,
): Promise<void> {
  const { clock, log } = services;
  const error = storable(describeError(cause), 1200);
  const retryAt = after(clock.now(), Math.min(2 ** failures * SECOND, HOUR));
  log.error({ event: name, eventId: String(id), error: cause }, 'event set aside');
  await transaction(services, async (tx) => {
    // Another poller may have had its turn since this one let go of the event.
    const [event] = await tx.db.event.updateManyAndReturn({
      where: { id, processedAt: null },
      data: { failures: { increment: 1 }, error, retryAt },
    });
    if (!event || event.audited) return;
    // Where the entry itself is what fails, it is made when the event goes through at last.
    await separately(tx, async () => {
      await tx.db.event.update({ where: { id }, data: { audited: true } });
      await auditEvents(tx, [event]);
    }).catch(() => {});
  });
}

/** A server administrator also sees those that concern no workspace. */
function setAsideIn(ctx: Context): Prisma.EventWhereInput {
  const owners = [ctx.workspace.id, ...(may(ctx, 'manageServer') ? [null] : [])];
  const OR = owners.map((workspaceId) => ({ workspaceId }));
  return { processedAt: null, failures: { gt: 0 }, OR };
}

export function listSetAside(ctx: Context, page: PageRequest): Promise<Page<SetAsideEvent>> {
  const where = setAsideIn(ctx);
  return paginate(page, 'oldestFirst', {
    cursor: eventId,
    count: () => ctx.db.event.count({ where }),
    async read({ where: { id: past }, orderBy, take }) {
      const id = past && 'gt' in past ? { gt: BigInt(past.gt) } : undefined;
      return (await ctx.db.event.findMany({ where: { ...where, id }, orderBy, take })).map(shown);
    },
  });
}

export async function retryEvent(ctx: Context, id: string): Promise<SetAsideEvent> {
  const [event] = await ctx.db.event.updateManyAndReturn({
    where: { ...setAsideIn(ctx), id: BigInt(parse(eventId, id, 'id')) },
    data: { retryAt: ctx.clock.now() },
  });
  if (!event) throw notFound('id', 'event that is set aside');
  announceEvents(ctx);
  return shown(event);
}
