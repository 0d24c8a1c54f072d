import type { Columns } from '../../platform/csv/columns.ts';
import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import type { Departure, Product, Rate, Trip } from '../../platform/database/client.ts';
import { convert } from '../../platform/input.ts';
import { byId, groupBy } from '../../platform/lists.ts';
import { toMajor, toPercent } from '../../platform/money.ts';
import { membersOfRate, partyInWords } from '../catalog/named-party.ts';
import { TAG_FIELDS } from '../catalog/trip-links.ts';
import { active } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { batchesOf } from './import-run.ts';
import { byLabel } from './names.ts';
import {
  libraryOf,
  partsOfTrips,
  ratesOfDepartures,
  type StoredLibrary,
  type TripParts,
} from './stored-trips.ts';
import * as columns from './trip-columns.ts';

const { TRIP, DEPOSIT, TAGS, CITY, START, DEPARTURE } = columns;
const { GROUP, PRODUCT, TAX, VARIANT, RATE, PAX_TYPE } = columns;

const PAGE = 500;
const NO_ID = '00000000-0000-0000-0000-000000000000';

type PricedDeparture = Departure & { rates: Rate[] };

interface Source extends TripParts {
  currency: string;
  library: StoredLibrary;
  tagsById: Map<string, StoredLibrary['tags'][number]>;
}

function detailsOf(trip: Trip, { currency, library, tags, tagsById }: Source): Cells {
  const linked = (tags.get(trip.id) ?? []).flatMap(({ tagId }) => tagsById.get(tagId) ?? []);
  const slugs = Object.entries(TAG_FIELDS).map(([field, kind]) => [
    field,
    linked.flatMap((tag) => (tag.kind === kind ? tag.slug : [])).sort(),
  ]);
  return [
    ...cellsOf(TRIP, { ...trip, visibility: trip.visibility.toLowerCase().replace('_', ' ') }),
    ...cellsOf(TAGS, Object.fromEntries(slugs)),
    ...cellsOf(CITY, library.cities.find(({ id }) => id === trip.cityId) ?? {}),
    ...cellsOf(DEPOSIT, {
      depositPercent: convert(trip.depositRate, toPercent),
      depositAmount: convert(trip.depositAmount, (it) => toMajor(it, currency)),
    }),
  ];
}

/**
 * Gives a trip's rows, for a page of its departures at a time. Prices for every departure come
 * first, and then each departure with prices of its own.
 */
function writerOf(trip: Trip, source: Source): (departures: PricedDeparture[]) => Cells[] {
  const { paxTypes, taxRates } = source.library;
  const groups = [...byLabel(source.groups.get(trip.id) ?? [])];

  // A record's details stand in the first of its rows, so that each is edited in one place.
  const written = new Set<string>();
  function once(of: Columns, record?: { id: string; [field: string]: unknown }): Cells {
    if (!record || written.size === written.add(record.id).size) return [];
    return cellsOf(of, record);
  }

  function productCells(product: Product): Cells {
    if (written.has(product.id)) return [];
    const [label, group] = groups.find(([, { id }]) => id === product.groupId) ?? [];
    const tax = taxRates.find(({ id }) => id === product.taxRateId);
    return [
      ...once(PRODUCT, product),
      ...once(GROUP, group),
      ...once(TAX, tax && { ...tax, rate: toPercent(tax.rate) }),
      [GROUP.name, label],
      [TAX.name, tax?.name],
    ];
  }

  function rateCells(rate: Rate): Cells {
    const basis = rate.basis.toLowerCase().replace('_', ' ');
    const paxType = paxTypes.find(({ code }) => code === rate.paxType);
    const price = toMajor(rate.price, rate.currency);
    const [weekdays, party] = [rate.weekdays.map((it) => it.toLowerCase()), partyInWords(rate)];
    return [
      ...cellsOf(RATE, { ...rate, basis, price, weekdays, party }),
      ...once(PAX_TYPE, paxType),
    ];
  }

  const usable = new Set([null, ...active(paxTypes).map(({ code }) => code)]);
  const isUsable = (rate: Rate): boolean =>
    [rate, ...membersOfRate(rate)].every(({ paxType }) => usable.has(paxType));
  const unwritten: Cells[] = [];
  const namesOfVariants = new Map<string, Cells>();
  for (const [productName, product] of byLabel(source.products.get(trip.id) ?? [])) {
    for (const [variantName, variant] of byLabel(source.variants.get(product.id) ?? [])) {
      const names: Cells = [
        [PRODUCT.name, productName],
        [VARIANT.name, variantName],
      ];
      namesOfVariants.set(variant.id, names);
      const general = (source.rates.get(variant.id) ?? []).filter(isUsable).map(rateCells);
      for (const price of general.length > 0 ? general : [[]]) {
        unwritten.push([...productCells(product), ...once(VARIANT, variant), ...names, ...price]);
      }
    }
  }

  function departureRows({ rates, ...departure }: PricedDeparture): Cells[] {
    const byVariant = groupBy(rates.filter(isUsable), ({ variantId }) => variantId);
    const own = [...namesOfVariants].flatMap(([id, names]) =>
      (byVariant.get(id) ?? []).map((rate) => [...names, ...rateCells(rate)]),
    );
    return (own.length > 0 ? own : [[]]).map((price, index) => [
      [START.date, departure.localStartsAt],
      ...(index === 0 ? cellsOf(DEPARTURE, departure) : []),
      ...price,
    ]);
  }

  let hasBegun = false;
  return (departures) => {
    const rows = [...unwritten.splice(0), ...departures.flatMap(departureRows)];
    const first = hasBegun ? [] : [[...(rows.shift() ?? []), ...detailsOf(trip, source)]];
    hasBegun = true;
    for (const row of rows) row.push([TRIP.slug, trip.slug]);
    return [...first, ...rows];
  };
}

/** By trip and time. All pages but the last are full. */
async function* departurePages(ctx: Context, tripIds: string[]): AsyncGenerator<PricedDeparture[]> {
  let last: Pick<Departure, 'tripId' | 'localStartsAt'> | undefined = {
    tripId: NO_ID,
    localStartsAt: '',
  };
  while (last) {
    const page: Departure[] = await ctx.db.$queryRaw`
      SELECT id, "tripId", "localStartsAt", capacity, closed FROM "Departure"
      WHERE "tripId" = ANY(${tripIds}::uuid[]) AND "archivedAt" IS NULL
        AND ("tripId", "localStartsAt") > (${last.tripId}::uuid, ${last.localStartsAt})
      ORDER BY "tripId", "localStartsAt" LIMIT ${PAGE}`;
    const ids = page.map(({ id }) => id);
    const rates = groupBy(await ratesOfDepartures(ctx, ids), ({ departureId }) => departureId);
    yield page.map((it) => ({ ...it, rates: rates.get(it.id) ?? [] }));
    last = page[PAGE - 1];
  }
}

async function* pagesOf(ctx: Context): AsyncGenerator<Cells[]> {
  const { db, workspace } = ctx;
  const library = await libraryOf(ctx);
  const shared = { library, currency: workspace.currency, tagsById: byId(active(library.tags)) };
  let after: string | undefined = NO_ID;
  while (after) {
    const page: (Trip & { size: number })[] = await db.$queryRaw`
      SELECT *, (SELECT count(*)::int + 1 FROM "Departure" WHERE "tripId" = t.id) AS size
      FROM (
        SELECT * FROM "Trip"
        WHERE "workspaceId" = ${workspace.id}::uuid AND id > ${after}::uuid ORDER BY id LIMIT 1000
      ) t ORDER BY id`;
    for (const trips of batchesOf(active(page), ({ size }) => size)) {
      const ids = trips.map(({ id }) => id);
      const source = { ...shared, ...(await partsOfTrips(ctx, ids)) };
      const writers = trips.map((trip) => ({ id: trip.id, rowsOf: writerOf(trip, source) }));
      for await (const departures of departurePages(ctx, ids)) {
        const byTrip = groupBy(departures, ({ tripId }) => tripId);
        // A trip past the end of a full page waits, so that the rows of each stay together.
        const end = departures[PAGE - 1]?.tripId;
        const reached = writers.filter(({ id }) => !end || id <= end);
        yield reached.flatMap(({ id, rowsOf }) => rowsOf(byTrip.get(id) ?? []));
      }
    }
    after = page.at(-1)?.id;
  }
}

/** Every trip that is not archived, oldest first, with its past and future departures. */
export async function* exportTrips(ctx: Context): AsyncGenerator<string> {
  await emit(ctx, 'DATA_EXPORTED', { what: 'trips' });
  yield* writeSheet(columns.TRIP_COLUMNS, pagesOf(ctx));
}
