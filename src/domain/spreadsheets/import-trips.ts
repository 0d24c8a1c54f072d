import type { Row } from '../../platform/csv/row.ts';
import { Sheet } from '../../platform/csv/sheet.ts';
import type { Trip } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import { settleTripTypes } from '../catalog/departures.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import { detailsOf } from '../catalog/follow-trip.ts';
import type { Context } from '../context/context.ts';
import { draftDepartures } from './departure-drafts.ts';
import {
  IMPORT_TIMEOUT,
  type ImportOptions,
  type ImportReport,
  ImportRun,
  importOptions,
  orRolledBack,
  type Progress,
} from './import-run.ts';
import { indexTrips } from './index-trips.ts';
import { LibraryDrafts } from './library-drafts.ts';
import { ProductDrafts } from './product-drafts.ts';
import { SalesChecks } from './sales-checks.ts';
import { libraryOf, partsOfTrips } from './stored-trips.ts';
import { DEPARTURE, PRODUCT, START, TRIP, TRIP_COLUMNS } from './trip-columns.ts';
import { describeTrip, newTrip, relinkTags, storedTrip, tagChangesOf } from './trip-drafts.ts';

const LAYOUT = { columns: [...TRIP_COLUMNS, START.time], keys: [TRIP.slug, TRIP.name] };

async function tripsWithSlugs({ db, workspace }: Context, slugs: string[]): Promise<Trip[]> {
  return db.$queryRaw`
    SELECT t.* FROM unnest(${slugs}::text[]) AS wanted(slug), LATERAL (
      SELECT * FROM "Trip" WHERE "workspaceId" = ${workspace.id}::uuid AND slug = wanted.slug
      ORDER BY "workspaceId", slug LIMIT 1
    ) t`;
}

async function importBatch(
  run: ImportRun,
  batch: Map<string, Row[]>,
  library: LibraryDrafts,
  checks: SalesChecks,
): Promise<void> {
  const { tx, problems } = run;
  for (const row of batch.get('') ?? []) {
    if (row.get(TRIP.name))
      row.refuse(TRIP.slug, 'is required, as this name does not single out a trip.');
    else row.refuse(TRIP.name, 'every row needs the slug or the name of its trip.');
  }
  batch.delete('');
  const found = await tripsWithSlugs(tx, [...batch.keys()]);
  const stored = new Map(found.map((trip) => [trip.slug, trip]));
  const oldDetails = new Map(found.map((trip) => [trip.id, detailsOf(trip)]));
  const storedIds = found.map(({ id }) => id);
  const parts = await partsOfTrips(tx, storedIds);

  const described = [...batch].map(([slug, rows]) => {
    const old = stored.get(slug);
    if (old?.archivedAt) rows[0]?.refuse(TRIP.slug, `"${slug}" is archived. Restore it first.`);
    const trip = old ? storedTrip(old, parts.tags.get(old.id) ?? [], library) : newTrip(tx, slug);
    describeTrip(tx, trip, rows, library);
    // After another problem, the name may be in a row that was refused.
    if (!trip.record.name && problems.count === 0) {
      rows[0]?.refuse(TRIP.name, `is required, as there is no trip "${slug}" yet.`);
    }
    return { trip, rows };
  });
  const trips = described.map(({ trip }) => trip);
  const departureOf = await draftDepartures(tx, described);
  const departures = unique(departureOf.values());
  const offers = new ProductDrafts(tx, parts, library);
  for (const { trip, rows } of described) offers.describe(trip.record.id, rows, departureOf);

  checks.noteZones(trips);
  checks.noteDetails(trips, oldDetails);
  checks.noteCapacities(departures, DEPARTURE.capacity);
  checks.noteCapacities(offers.products.all, PRODUCT.capacity);
  const tagChanges = trips.flatMap(tagChangesOf);
  const added = departures.filter((it) => it.isNew || it.changed?.has('archivedAt'));
  const addedTo = groupBy(added, (it) => it.record.tripId);
  // A new trip's type is known now, which saves writing its row twice.
  for (const { record, isNew } of trips) {
    if (isNew && addedTo.get(record.id)?.length === 1) record.type = 'STATIC';
  }
  const unsettled = storedIds.filter((id) => addedTo.has(id));

  await library.save();
  if (problems.count > 0) return;
  await run.save('Trip', trips);
  await relinkTags(tx, tagChanges);
  await run.save('Departure', departures);
  await run.save('ProductGroup', offers.groups.all);
  await run.save('Product', offers.products.all);
  await run.save('Variant', offers.variants.all);
  await run.save('Rate', [...offers.rates.values()]);
  if (unsettled.length > 0) await settleTripTypes(tx, unsettled);
}

/** Creates or updates trips with their departures, products and rates: all of them, or none. */
export async function importTrips(
  ctx: Context,
  content: Buffer,
  input: ImportOptions = {},
  progress?: Progress,
): Promise<ImportReport> {
  const { dryRun, notify, ...options } = parse(importOptions, input);
  const sheet = await Sheet.open(content, LAYOUT, options);
  const index = await indexTrips(ctx, sheet);

  async function edit(tx: Context): Promise<ImportReport> {
    const run = new ImportRun(tx, sheet);
    const library = new LibraryDrafts(run, await libraryOf(tx));
    const checks = new SalesChecks();
    for await (const batch of run.batches(index, progress)) {
      await importBatch(run, batch, library, checks);
    }
    await checks.apply(run, notify);
    return run.finish('TRIPS_IMPORTED', dryRun);
  }

  const patience = { keepSelling: true, timeout: IMPORT_TIMEOUT };
  return editCatalog(ctx, 'trips.imported', edit, patience).catch(orRolledBack);
}
