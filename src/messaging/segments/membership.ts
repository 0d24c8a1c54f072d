// Who is in a segment: those who were put there by hand, and those whom its rule lets pass.
import { type ClientFacts, clientFactsOf } from '../../domain/clients/client-facts.ts';
import { childReader } from '../../domain/context/batched.ts';
import type { Context } from '../../domain/context/context.ts';
import { dayIn, daysBetween } from '../../platform/calendar.ts';
import type { Client, Segment } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { type Filter, passes } from '../filters/filter.ts';

function factsOf(
  { workspace, clock }: Context,
  client: Partial<ClientFacts>,
): Record<string, unknown> {
  const { timeZone, currency } = workspace;
  const daysSince = (instant?: Date | null): number | null =>
    instant ? daysBetween(dayIn(timeZone, instant), dayIn(timeZone, clock.now())) : null;
  return {
    ...client,
    totalSpent: Number(toMajor(client.totalSpent ?? 0n, currency)),
    daysSinceCreated: daysSince(client.createdAt),
    daysSinceLastOrder: daysSince(client.lastOrderAt),
  };
}

export const SEGMENT_KEYS = [
  'firstName',
  'lastName',
  'email',
  'phone',
  'country',
  'orderCount',
  'totalSpent',
  'daysSinceCreated',
  'daysSinceLastOrder',
].map((key) => `client.${key}`);

const membershipsOf = childReader('clientId', ({ db }, ids) =>
  db.segmentMember.findMany({ where: { clientId: { in: ids } } }),
);

/** Those of `segments` that the client is in. */
export async function segmentsOfClient(
  ctx: Context,
  clientId: string,
  segments: readonly Segment[],
): Promise<Segment[]> {
  if (segments.length === 0) return [];
  const [byHand, client] = await Promise.all([
    membershipsOf(ctx, clientId),
    segments.some(({ filter }) => filter) ? clientFactsOf(ctx, clientId) : null,
  ]);
  const facts = client && { client: factsOf(ctx, client) };
  return segments.filter(
    ({ id, filter }) =>
      byHand.some((it) => it.segmentId === id) ||
      (filter && facts && passes(filter as Filter, facts)),
  );
}

const SCAN = 500;

/** A rule is tested client by client, so this reads through them a batch at a time. */
async function* membersAfter(
  ctx: Context,
  segment: Segment,
  after?: string,
): AsyncGenerator<Client> {
  const byHand = segment.filter ? {} : { segments: { some: { segmentId: segment.id } } };
  for (let last = after, size = SCAN; size === SCAN; ) {
    const where = { workspaceId: ctx.workspace.id, sandbox: false, id: { gt: last }, ...byHand };
    const clients: Client[] = await ctx.db.client.findMany({
      where,
      orderBy: { id: 'asc' },
      take: SCAN,
    });
    const found = await Promise.all(clients.map(({ id }) => segmentsOfClient(ctx, id, [segment])));
    yield* clients.filter((_, index) => found[index]?.length);
    [last, size] = [clients.at(-1)?.id, clients.length];
  }
}

export function clientsOfSegment(
  ctx: Context,
  segment: Segment,
  page: PageRequest,
): Promise<Page<Client>> {
  return paginate(page, 'oldestFirst', {
    async read({ take }) {
      const members: Client[] = [];
      for await (const client of membersAfter(ctx, segment, page.after ?? undefined)) {
        if (members.push(client) === take) break;
      }
      return members;
    },
    async count() {
      let count = 0;
      for await (const _ of membersAfter(ctx, segment)) count++;
      return count;
    },
  });
}
