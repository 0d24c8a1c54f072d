import { validate as isId } from 'uuid';
import { z } from 'zod';
import { Prisma, type Tag, type TagKind } from '../../platform/database/client.ts';
import { day, line, list, oneOf, parse, slug } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate, type Slice } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { demand, may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { hasTerm, searchFor, searchInput } from '../search/terms.ts';
import { cached } from './cache.ts';
import { nextDepartureOf, onDays } from './find-departures.ts';
import { active, requireTrip, type TripView, tripById } from './trip-view.ts';
import { maySeeTrip, tripVisibility, visibleTo } from './visibility.ts';

const slugs = (kind: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  list(line()).optional().describe(`Slugs of ${kind}, of which a trip must have any one.`);

export const tripFilter = z
  .object({
    search: searchInput
      .optional()
      .describe('Part of its name in any language, its code or its slug.'),
    departingFrom: day.optional().describe('With a departure on this local day or later.'),
    departingTo: day.optional().describe('With a departure on this local day or earlier.'),
    labels: slugs('labels'),
    categories: slugs('categories'),
    collections: slugs('collections'),
    series: slugs('series'),
    city: line().toUpperCase().optional().describe("A city's code."),
    visibilities: list(tripVisibility, 3)
      .optional()
      .describe('Any of these that the caller may see. Drafts need this, or includeUnlisted.'),
    includeUnlisted: z
      .boolean()
      .optional()
      .describe(
        'For staff: also those with no upcoming departure and, with manageCatalog, archived ones.',
      ),
  })
  .meta({ title: 'TripFilter' });

export type TripFilter = z.input<typeof tripFilter>;

/** The filter, with what its caller may see. */
type Wish = z.output<typeof tripFilter> & { withArchived?: boolean };

function tagged(kind: TagKind, wanted: string[] = []): Prisma.TripWhereInput {
  if (wanted.length === 0) return {};
  return { tags: { some: { tag: { kind, slug: { in: wanted }, archivedAt: null } } } };
}

function matching(ctx: Context, filter: Wish): Prisma.TripWhereInput {
  const { departingFrom, departingTo, includeUnlisted } = filter;
  const days = onDays(departingFrom, departingTo);
  const upcoming = { startsAt: { gt: ctx.clock.now() }, closed: false, archivedAt: null };
  const listed = { departures: { some: { ...days, ...upcoming } } };
  const any = departingFrom || departingTo ? { departures: { some: days } } : {};
  return {
    workspaceId: ctx.workspace.id,
    ...(includeUnlisted ? any : listed),
    ...(!filter.withArchived && { archivedAt: null }),
    visibility: { in: filter.visibilities },
    city: filter.city ? { code: filter.city } : undefined,
    AND: [
      tagged('LABEL', filter.labels),
      tagged('CATEGORY', filter.categories),
      tagged('COLLECTION', filter.collections),
      tagged('SERIES', filter.series),
    ],
  };
}

type Listing = [filter: Wish, slice: Slice];

async function readIds(ctx: Context, [filter, slice]: Listing, skip = 0): Promise<string[]> {
  const where = { ...matching(ctx, filter), ...slice.where };
  const found = await ctx.db.trip.findMany({ ...slice, where, skip, select: { id: true } });
  return found.map(({ id }) => id);
}

/**
 * Time only takes trips off a page, and none before its next departure has left. That does not
 * hold for a page that skips trips, which shifts when one of those leaves the list.
 */
const tripsOnPage = cached(
  1000,
  async (running, key) => {
    // Both reads are of one moment, or a departure could leave between them unnoticed.
    const moment = running.clock.now();
    const ctx = { ...running, clock: { now: () => moment } };
    const ids = await readIds(ctx, JSON.parse(key));
    const next = await Promise.all(ids.map((id) => nextDepartureOf(ctx, { id })));
    const starts = next.flatMap((it) => it?.startsAt.getTime() ?? []);
    return { ids, endsAt: starts.length > 0 ? new Date(Math.min(...starts)) : undefined };
  },
  ({ endsAt }) => endsAt,
);

export const TRIP_SORTS = sortsOf('Trip', {
  CREATED_AT: ['createdAt', 'instant'],
  NAME: ['sortName', 'text'],
});

/** Searching and sorting need folded text, which only SQL has. Such pages are not cached. */
async function searchTrips(ctx: Context, filter: Wish, page: PageRequest): Promise<Page<TripView>> {
  const { sql, join } = Prisma;
  const listed = await ctx.db.trip.findMany({ where: matching(ctx, filter), select: { id: true } });
  const search = filter.search ? await searchFor(ctx, filter.search) : undefined;
  const found = search?.terms.map((it) => hasTerm(sql`words`, it)) ?? [sql`true`];
  const rows = sql`
    SELECT id, "createdAt", fold(name) AS "sortName" FROM "Trip", array_to_string(ARRAY(
      SELECT searchable(it) FROM unnest(ARRAY[name, code, slug]
        || ARRAY(SELECT jsonb_path_query(translations, '$[*].name') #>> '{}')) it), '|') words
    WHERE id = ANY(${listed.map(({ id }) => id)}::uuid[])
      AND ${found.length > 0 ? join(found, ' AND ') : sql`false`}`;
  const ids = await paginate(page, 'oldestFirst', {
    sorts: TRIP_SORTS,
    read: (_, sliced) => ctx.db.$queryRaw<{ id: string }[]>(sliced(rows)),
    count: async () => (await ctx.db.$queryRaw<unknown[]>(rows)).length,
  });
  return { ...ids, nodes: await Promise.all(ids.nodes.map(({ id }) => requireTrip(ctx, id))) };
}

/** Trips in the order of their creation. `skip` serves callers that page by number. */
export function listTrips(
  ctx: Context,
  input: TripFilter,
  { skip = 0, ...page }: PageRequest & { skip?: number },
): Promise<Page<TripView>> {
  const filter: Wish = parse(tripFilter, input, 'filter');
  if (filter.includeUnlisted && !may(ctx, 'viewOrders')) demand(ctx, 'manageCatalog');
  // As parts of the filter, these are part of the key under which a page is remembered.
  filter.withArchived = filter.includeUnlisted && may(ctx, 'manageCatalog');
  filter.visibilities = visibleTo(ctx).filter(
    (it) => filter.visibilities?.includes(it) ?? (it !== 'DRAFT' || filter.includeUnlisted),
  );
  if (filter.search || page.sort) return searchTrips(ctx, filter, page);
  return paginate(page, 'oldestFirst', {
    async read(slice) {
      const listing: Listing = [filter, slice];
      const ids =
        skip > 0
          ? await readIds(ctx, listing, skip)
          : (await tripsOnPage(ctx, JSON.stringify(listing))).ids;
      return Promise.all(ids.map((id) => requireTrip(ctx, id)));
    },
    count: () => ctx.db.trip.count({ where: matching(ctx, filter) }),
  });
}

const idOfSlug = cached(5000, async ({ db, workspace }, wanted) => {
  const where = { workspaceId_slug: { workspaceId: workspace.id, slug: wanted } };
  return (await db.trip.findUnique({ where, select: { id: true } }))?.id;
});

/** A trip that is archived or not public is found only by staff. */
export async function tripBySlug(ctx: Context, wanted: string): Promise<TripView | null> {
  const id = slug.safeParse(wanted).success && (await idOfSlug(ctx, wanted));
  const trip = id ? await tripById(ctx, id) : null;
  return trip && maySeeTrip(ctx, trip) ? trip : null;
}

/** By one of the two, and as `tripBySlug` finds it. */
export async function findTrip(
  ctx: Context,
  wanted: { id?: string | null; slug?: string | null },
): Promise<TripView | null> {
  const [key, value] = oneOf(wanted, 'slug', 'id');
  if (key === 'slug') return tripBySlug(ctx, value);
  const trip = isId(value) ? await tripById(ctx, value.toLowerCase()) : null;
  return trip && tripBySlug(ctx, trip.slug);
}

export function tagsOf(trip: TripView, kind: TagKind): Tag[] {
  return active(trip.tags.map(({ tag }) => tag)).filter((tag) => tag.kind === kind);
}
