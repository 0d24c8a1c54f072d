import type { Columns } from '../../platform/csv/columns.ts';
import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import type { Departure, Product, Rate, Trip } from '../../platform/database/client.ts';
import { convert } from '../../platform/input.ts';
import { byId, groupBy } from '../../platform/lists.ts';
import { toMajor, toPercent } from '../../platform/money.ts';
import { TAG_FIELDS } from '../catalog/trip-links.ts';
import { active } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { batchesOf } from './import-run.ts';
import { byLabel } from './names.ts';
import { libraryOf, partsOfTrips, type StoredLibrary, type TripParts } from './stored-trips.ts';
import * as columns from './trip-columns.ts';

const { TRIP, DEPOSIT, TAGS, CITY, START, DEPARTURE } = columns;
const { GROUP, PRODUCT, TAX, VARIANT, RATE, PAX_TYPE } = columns;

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
    ...cellsOf(TRIP, trip),
    ...cellsOf(TAGS, Object.fromEntries(slugs)),
    ...cellsOf(CITY, library.cities.find(({ id }) => id === trip.cityId) ?? {}),
    ...cellsOf(DEPOSIT, {
      depositPercent: convert(trip.depositRate, toPercent),
      depositAmount: convert(trip.depositAmount, (it) => toMajor(it, currency)),
    }),
  ];
}

/** Prices for every departure come first, and then each departure with prices of its own. */
function rowsOf(trip: Trip, departures: Departure[], source: Source): Cells[] {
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
    return [...cellsOf(RATE, { ...rate, basis, price }), ...once(PAX_TYPE, paxType)];
  }

  const usable = new Set([null, ...active(paxTypes).map(({ code }) => code)]);
  const rows: Cells[] = [];
  const repriced: { names: Cells; rate: Rate }[] = [];
  for (const [productName, product] of byLabel(source.products.get(trip.id) ?? [])) {
    const variants = byLabel(source.variants.get(product.id) ?? []);
    if (variants.size === 0) continue;
    for (const [variantName, variant] of variants) {
      const names: Cells = [
        [PRODUCT.name, productName],
        [VARIANT.name, variantName],
      ];
      const rates = (source.rates.get(variant.id) ?? []).filter((it) => usable.has(it.paxType));
      const general = rates.filter((it) => !it.departureId).map(rateCells);
      for (const price of general.length > 0 ? general : [[]]) {
        rows.push([...productCells(product), ...once(VARIANT, variant), ...names, ...price]);
      }
      for (const rate of rates) if (rate.departureId) repriced.push({ names, rate });
    }
  }
  const ownPrices = groupBy(repriced, ({ rate }) => rate.departureId);
  for (const departure of departures) {
    const own = ownPrices.get(departure.id)?.map((it) => [...it.names, ...rateCells(it.rate)]);
    for (const price of own ?? [[]]) {
      rows.push([[START.date, departure.localStartsAt], ...once(DEPARTURE, departure), ...price]);
    }
  }
  const [first = [], ...rest] = rows;
  for (const row of rest) row.push([TRIP.slug, trip.slug]);
  return [[...first, ...detailsOf(trip, source)], ...rest];
}

async function* pagesOf(ctx: Context): AsyncGenerator<Cells[]> {
  const { db, workspace } = ctx;
  const library = await libraryOf(ctx);
  const shared = { library, currency: workspace.currency, tagsById: byId(active(library.tags)) };
  let after: string | undefined = '00000000-0000-0000-0000-000000000000';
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
      const departures = await db.$queryRaw<Departure[]>`
        SELECT id, "tripId", "localStartsAt", capacity, closed FROM "Departure"
        WHERE "tripId" = ANY(${ids}::uuid[]) AND "archivedAt" IS NULL ORDER BY "localStartsAt"`;
      const byTrip = groupBy(departures, ({ tripId }) => tripId);
      yield trips.flatMap((trip) => rowsOf(trip, byTrip.get(trip.id) ?? [], source));
    }
    after = page.at(-1)?.id;
  }
}

/** Every trip that is not archived, oldest first, with its past and future departures. */
export async function* exportTrips(ctx: Context): AsyncGenerator<string> {
  await emit(ctx, 'DATA_EXPORTED', { what: 'trips' });
  yield* writeSheet(columns.TRIP_COLUMNS, pagesOf(ctx));
}
