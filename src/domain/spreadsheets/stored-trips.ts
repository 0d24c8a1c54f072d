// What is on sale under some trips, read in a few flat queries. Archived records are left out.
import {
  Prisma,
  type Product,
  type ProductGroup,
  type Rate,
  type TripTag,
  type Variant,
} from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';

/** Each by the id of its owner, oldest first. */
export interface TripParts {
  tags: Map<string, TripTag[]>;
  groups: Map<string, ProductGroup[]>;
  products: Map<string, Product[]>;
  variants: Map<string, Variant[]>;
  /** Those for all departures. */
  rates: Map<string, Rate[]>;
}

export async function partsOfTrips({ db }: Context, tripIds: string[]): Promise<TripParts> {
  async function owned<T>(
    table: Prisma.ModelName,
    owner: string,
    ids: string[],
    only = Prisma.empty,
  ): Promise<T[]> {
    if (ids.length === 0) return [];
    const rows = await db.$queryRaw<(T & { id?: string; archivedAt?: Date })[]>`
      SELECT * FROM ${Prisma.raw(`"${table}" WHERE "${owner}"`)} = ANY(${ids}::uuid[]) ${only}`;
    return rows.filter((it) => !it.archivedAt).sort((a, b) => (`${a.id}` < `${b.id}` ? -1 : 1));
  }
  const idsOf = (records: { id: string }[]): string[] => records.map(({ id }) => id);

  const tags = await owned<TripTag>('TripTag', 'tripId', tripIds);
  const groups = await owned<ProductGroup>('ProductGroup', 'tripId', tripIds);
  const groupIds = new Set([null, ...idsOf(groups)]);
  const all = await owned<Product>('Product', 'tripId', tripIds);
  const products = all.filter(({ groupId }) => groupIds.has(groupId));
  const variants = await owned<Variant>('Variant', 'productId', idsOf(products));
  const general = Prisma.sql`AND "departureId" IS NULL`;
  const rates = await owned<Rate>('Rate', 'variantId', idsOf(variants), general);
  return {
    tags: groupBy(tags, (it) => it.tripId),
    groups: groupBy(groups, (it) => it.tripId),
    products: groupBy(products, (it) => it.tripId as string),
    variants: groupBy(variants, (it) => it.productId),
    rates: groupBy(rates, (it) => it.variantId),
  };
}

/** Oldest first. */
export async function ratesOfDepartures({ db }: Context, ids: string[]): Promise<Rate[]> {
  if (ids.length === 0) return [];
  const rates = await db.$queryRaw<Rate[]>`
    SELECT * FROM "Rate" WHERE "departureId" = ANY(${ids}::uuid[])`;
  return rates.sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** The records that trips share, archived ones too. */
export async function libraryOf({ db, workspace }: Context) {
  const query = { where: { workspaceId: workspace.id }, orderBy: { id: 'asc' } } as const;
  return {
    tags: await db.tag.findMany(query),
    cities: await db.city.findMany(query),
    taxRates: await db.taxRate.findMany(query),
    paxTypes: await db.paxType.findMany(query),
  };
}

export type StoredLibrary = Awaited<ReturnType<typeof libraryOf>>;
