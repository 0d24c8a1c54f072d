// The capability octo/content: what guests read, in the language that the request asks for.
import { type Medium, type Translation, textOf } from '../../domain/catalog/texts.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Listing } from '../../domain/partners/catalog.ts';
import { unique } from '../../platform/lists.ts';

const MINUTES_A_DAY = 24 * 60;

/** The standard knows no other kinds of file. */
const MEDIA_TYPES: [RegExp, string][] = [
  [/^([\w-]+\.)*(youtube\.com|youtu\.be)\//, 'external/youtube'],
  [/^([\w-]+\.)*vimeo\.com\//, 'external/vimeo'],
  [/\.jpe?g$/, 'image/jpeg'],
  [/\.png$/, 'image/png'],
  [/\.mp4$/, 'video/mp4'],
  [/\.avi$/, 'video/avi'],
];

const CATEGORY_LABELS = `multi-day city-cards adults-only animals audio-guide beaches bike-tours
  boat-tours classes day-trips family-friendly fast-track food guided-tours history hop-on-hop-off
  literature live-music museums nightlife outdoors private-tours romantic recurring-events
  self-guided small-group-tours sports theme-parks walking-tours wheelchair-accessible
  accommodation-included trip-difficulty-easy trip-difficulty-medium trip-difficulty-hard`.split(
  /\s+/,
);

const nulls = (names: string): object =>
  Object.fromEntries(names.split(/\s+/).map((it) => [it, null]));

function mediaOf({ media }: { media: unknown }): object[] {
  const known = (media as Medium[]).flatMap(({ url, caption = null }) => {
    const { hostname, pathname } = new URL(url);
    const found = MEDIA_TYPES.find(([shape]) => shape.test((hostname + pathname).toLowerCase()));
    return found ? { src: url, type: found[1], title: null, caption, copyright: null } : [];
  });
  const cover = known.find(({ type }) => type.startsWith('image/'));
  return known.map((it) => ({ ...it, rel: it === cover ? 'COVER' : 'GALLERY' }));
}

/** Its city. That is not where it starts: a meeting point has no coordinates. */
function locationsOf(ctx: Context, { city }: TripView): object[] {
  if (!city || city.latitude === null || city.longitude === null) return [];
  const title = textOf(ctx, city, 'name');
  const place = {
    latitude: city.latitude,
    longitude: city.longitude,
    postalAddress: {
      ...nulls('streetAddress addressRegion postalCode postOfficeBoxNumber'),
      addressLocality: title,
      addressCountry: city.country,
    },
    identifiers: nulls(`googlePlaceId applePlaceId tripadvisorLocationId yelpPlaceId
      facebookPlaceId foursquarePlaceId baiduPlaceId amapPlaceId`),
    sameAs: [],
  };
  const types = ['POINT_OF_INTEREST'];
  return [{ title, types, place, ...nulls('shortDescription minutesTo minutesAt') }];
}

function descriptionsOf(description: string | null): object {
  return { shortDescription: description?.split(/\n\s*\n/)[0] ?? null, description };
}

export function productContentOf(ctx: Context, trip: TripView): object {
  const meetingPoint = textOf(ctx, trip, 'meetingPoint');
  const days = trip.durations[0] ?? trip.length;
  const slugs = trip.tags.filter(({ tag }) => !tag.archivedAt).map(({ tag }) => tag.slug);
  if (days > 1) slugs.push('multi-day');
  return {
    title: textOf(ctx, trip, 'name'),
    ...descriptionsOf(textOf(ctx, trip, 'description')),
    features: meetingPoint
      ? [{ type: 'PREARRIVAL_INFORMATION', shortDescription: meetingPoint }]
      : [],
    faqs: [],
    media: mediaOf(trip),
    locations: locationsOf(ctx, trip),
    categoryLabels: CATEGORY_LABELS.filter((it) => slugs.includes(it)),
    durationMinutesFrom: days > 1 ? days * MINUTES_A_DAY : (trip.lengthInMinutes ?? undefined),
    durationMinutesTo: null,
    commentary: [],
  };
}

/** Of an option or an extra. */
export function titleOf(ctx: Context, { product, variant }: Listing): string {
  const name = textOf(ctx, product, 'name');
  return product.variants.length > 1 ? `${name}: ${textOf(ctx, variant, 'name')}` : name;
}

/** What it has no words or pictures of its own for is the product's. */
export function optionContentOf(ctx: Context, listing: Listing): object {
  const { trip, product, variant } = listing;
  const own = textOf(ctx, variant, 'description') ?? textOf(ctx, product, 'description');
  const media = mediaOf(product);
  return {
    ...productContentOf(ctx, trip),
    title: titleOf(ctx, listing),
    ...(own && descriptionsOf(own)),
    ...(media.length > 0 && { media }),
  };
}

/** The languages in which these trips have texts, and the one that the caller gets. */
export function languageHeadersOf(ctx: Context, trips: TripView[]): Record<string, string> {
  const own = ctx.workspace.language;
  const translated = trips.flatMap(({ translations }) => translations as Translation[]);
  const all = unique([own, ...translated.map(({ language }) => language)]);
  const wanted = ctx.languages.flatMap((it) => [it, it.split('-')[0] ?? it]);
  return {
    'content-language': wanted.map((it) => it.toLowerCase()).find((it) => all.includes(it)) ?? own,
    'available-languages': all.join(', '),
  };
}
