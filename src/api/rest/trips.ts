import { z } from 'zod';
import { departuresOf } from '../../domain/catalog/find-departures.ts';
import { listTrips, tagsOf, tripBySlug, tripFilter } from '../../domain/catalog/find-trips.ts';
import { listRecords } from '../../domain/catalog/records.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import { productsOnSale, type TripView } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';
import { depositSettingsOf } from '../../domain/pricing/deposit.ts';
import { dayOf } from '../../platform/calendar.ts';
import type { Tag, TagKind } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { day, id, integer } from '../../platform/input.ts';

export const tag = z
  .object({
    name: z.string().describe('In the first wanted language that has it.'),
    slug: z.string().describe('What filters call it.'),
  })
  .meta({ title: 'Tag' });

export const tripSummary = z
  .object({
    id: id.describe('The `tripId` of an order.'),
    name: z.string().describe('In the first wanted language that has it.'),
    slug: z.string().describe('Names it in addresses.'),
    code: z.string().nullable().describe("The operator's own code for it."),
    type: z.enum(['static', 'dynamic']).describe('A static trip has one departure.'),
    departingOn: day.nullable().describe("A static trip's local day. Null on a dynamic one."),
    length: z.int().describe('In days.'),
    durations: z.array(z.int()).describe('Lengths in days, of which a buyer chooses one.'),
    labels: z.array(tag).describe('The labels that it has.'),
    categoryName: z.string().nullable().describe('The category that it is in.'),
    serieName: z.string().nullable().describe('The series that it is part of.'),
    productCount: z.int().describe('How many products are on sale.'),
    allowDeposit: z.boolean().describe('Whether it takes a deposit.'),
  })
  .meta({ title: 'TripSummary' });

export const tripsQuery = tripFilter
  .pick({ departingFrom: true, departingTo: true, labels: true, categories: true })
  .extend({
    page: integer(1).default(1).describe('From 1.'),
    pageSize: integer(1, 100).default(25).describe('Trips on a page.'),
  });

export const tripPage = z
  .object({
    items: z.array(tripSummary).describe('The trips on this page.'),
    page: z.int().describe('Its number, from 1.'),
    pageSize: z.int().describe('How many trips a full page has.'),
    totalCount: z.int().describe('On all pages.'),
  })
  .meta({ title: 'TripPage' });

function tagOf(ctx: Context, record: Tag): z.output<typeof tag> {
  return { name: textOf(ctx, record, 'name'), slug: record.slug };
}

export async function showTags(ctx: Context, kind: TagKind): Promise<z.output<typeof tag>[]> {
  return (await listRecords(ctx, 'tag', { kind })).map((record) => tagOf(ctx, record));
}

export async function tripAt(ctx: Context, slug: string): Promise<TripView> {
  const trip = await tripBySlug(ctx, slug);
  if (!trip) throw notFound('slug', 'trip');
  return trip;
}

export async function summaryOf(
  ctx: Context,
  trip: TripView,
): Promise<z.output<typeof tripSummary>> {
  const isStatic = trip.type === 'STATIC';
  const [only] = isStatic ? await departuresOf(ctx, trip, { from: '1900-01-01' }) : [];
  const tags = (kind: TagKind) => tagsOf(trip, kind).map((record) => tagOf(ctx, record));
  return {
    id: trip.id,
    name: textOf(ctx, trip, 'name'),
    slug: trip.slug,
    code: trip.code,
    type: isStatic ? 'static' : 'dynamic',
    departingOn: only ? dayOf(only.localStartsAt) : null,
    length: trip.length,
    durations: trip.durations,
    labels: tags('LABEL'),
    categoryName: tags('CATEGORY')[0]?.name ?? null,
    serieName: tags('SERIES')[0]?.name ?? null,
    productCount: productsOnSale(trip).length,
    allowDeposit: depositSettingsOf(ctx.workspace, trip) !== undefined,
  };
}

export async function showTrips(
  ctx: Context,
  { page, pageSize, ...filter }: z.output<typeof tripsQuery>,
): Promise<z.output<typeof tripPage>> {
  const found = await listTrips(ctx, filter, { first: pageSize, skip: (page - 1) * pageSize });
  const items = await Promise.all(found.nodes.map((trip) => summaryOf(ctx, trip)));
  return { items, page, pageSize, totalCount: await found.count() };
}
