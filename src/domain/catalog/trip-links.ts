// The city, brand and tags that a trip's input names by code or slug.
import type { City, TagKind } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { unique } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { listRecords } from './records.ts';

export const TAG_FIELDS = {
  labels: 'LABEL',
  collections: 'COLLECTION',
  category: 'CATEGORY',
  series: 'SERIES',
} as const satisfies Record<string, TagKind>;

export type TagLinks = { [F in keyof typeof TAG_FIELDS]?: string[] | string | null };

export async function cityNamed(ctx: Context, code: string): Promise<City> {
  const [city] = await listRecords(ctx, 'city', { code });
  if (!city) throw notFound('city', `city as "${code}"`);
  return city;
}

export async function checkBrand(ctx: Context, code: string | null | undefined): Promise<void> {
  if (code && (await listRecords(ctx, 'brand', { code })).length === 0) {
    throw notFound('brand', `brand as "${code}"`);
  }
}

/** Replaces the trip's tags of each kind that `links` mentions. */
export async function linkTags(tx: Context, tripId: string, links: TagLinks): Promise<void> {
  for (const field of Object.keys(TAG_FIELDS) as (keyof TagLinks)[]) {
    if (links[field] === undefined) continue;
    const kind = TAG_FIELDS[field];
    const slugs = unique([links[field] ?? []].flat());
    const tags = await listRecords(tx, 'tag', { kind, slug: { in: slugs } });
    const missing = slugs.find((slug) => !tags.some((tag) => tag.slug === slug));
    if (missing) throw notFound(field, `${kind.toLowerCase()} as "${missing}"`);
    await tx.db.tripTag.deleteMany({ where: { tripId, tag: { kind } } });
    await tx.db.tripTag.createMany({ data: tags.map(({ id }) => ({ tripId, tagId: id })) });
  }
}
