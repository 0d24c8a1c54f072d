import type { Layout } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Trip } from '../../platform/database/client.ts';
import { settleTripTypes } from '../catalog/departures.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import { detailsOf } from '../catalog/follow-trip.ts';
import { checkPartySizes } from '../catalog/trip-input.ts';
import { active, paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { draftDepartures, type Slot, Timetable } from './departure-drafts.ts';
import { fareColumns } from './fare-columns.ts';
import { batchesOf, type ImportRun } from './import-run.ts';
import { importer } from './importer.ts';
import { indexTrips } from './index-trips.ts';
import { LibraryDrafts } from './library-drafts.ts';
import { ProductDrafts } from './product-drafts.ts';
import { RateDrafts } from './rate-drafts.ts';
import type { RowBatch } from './row-batch.ts';
import { SalesChecks } from './sales-checks.ts';
import { libraryOf, partsOfTrips, ratesOfDepartures } from './stored-trips.ts';
import { DEPARTURE, HOURS, PRODUCT, START, TRIP, TRIP_COLUMNS } from './trip-columns.ts';
import {
  describeTrip,
  newTrip,
  relinkTags,
  storedTrip,
  type TripDraft,
  tagChangesOf,
} from './trip-drafts.ts';
import { UnsoldNotes } from './unsold-notes.ts';

async function layoutOf(ctx: Context): Promise<Layout> {
  const columns = [...TRIP_COLUMNS, START.time, HOURS];
  return {
    columns: [...columns, ...fareColumns(active(await paxTypesOf(ctx)))],
    keys: [TRIP.slug, TRIP.name],
  };
}

/** What all batches share. */
interface Shared {
  run: ImportRun;
  library: LibraryDrafts;
  checks: SalesChecks;
  unsold: UnsoldNotes;
}

/** What the steps of one batch share. */
interface Work extends Shared {
  batch: RowBatch;
  offers: ProductDrafts;
  /** The variant that each row of a departure prices, by the row's number. */
  variantIds: Map<number, string>;
}

async function tripsWithSlugs({ db, workspace }: Context, slugs: string[]): Promise<Trip[]> {
  return db.$queryRaw`
    SELECT t.* FROM unnest(${slugs}::text[]) AS wanted(slug), LATERAL (
      SELECT * FROM "Trip" WHERE "workspaceId" = ${workspace.id}::uuid AND slug = wanted.slug
      ORDER BY "workspaceId", slug LIMIT 1
    ) t`;
}

function refuseTripless(row: Row): void {
  if (row.get(TRIP.name))
    row.refuse(TRIP.slug, 'is required, as this name does not single out a trip.');
  else row.refuse(TRIP.name, 'every row needs the slug or the name of its trip.');
}

/** The first pass over a trip's rows: what any one of them may say, and the others depend on. */
async function outline({ run, batch, library, offers }: Work, trip: TripDraft): Promise<void> {
  const { record } = trip;
  const { slug } = record;
  let first: Row | undefined;
  let cityZone: string | undefined;
  await batch.forEach(slug, (row) => {
    first ??= row;
    cityZone = describeTrip(run.tx, trip, row, library)?.timeZone ?? cityZone;
    library.describePaxType(row);
    offers.noteName(record.id, row);
  });
  record.timeZone ??= cityZone ?? run.tx.workspace.timeZone;
  first?.attempt(TRIP, () => checkPartySizes(record));
  if (record.archivedAt) first?.refuse(TRIP.slug, `"${slug}" is archived. Restore it first.`);
  // After another problem, the name may be in a row that was refused.
  if (!record.name && run.problems.count === 0) {
    first?.refuse(TRIP.name, `is required, as there is no trip "${slug}" yet.`);
  }
}

/** The second: its products, and its prices for all departures. Returns its departures. */
async function fillIn(work: Work, trip: TripDraft, rates: RateDrafts): Promise<Slot[]> {
  const { batch, offers, variantIds } = work;
  const timetable = new Timetable(trip);
  await batch.forEach(trip.record.slug, (row) => {
    const isDated = timetable.add(row);
    const variantId = offers.describe(trip.record.id, row);
    if (variantId && isDated) variantIds.set(row.number, variantId);
    else if (variantId) rates.describe(row, variantId);
  });
  offers.complete(trip.record.id, batch);
  const { slots } = timetable;
  // A new trip's type is known now, which saves writing its row twice.
  if (trip.isNew && slots.length === 1) trip.record.type = 'STATIC';
  return slots;
}

/** Saves some departures with their own prices. Returns the trips that gained one. */
async function importSlots(work: Work, slots: Slot[], general: RateDrafts): Promise<string[]> {
  const { run, batch, library, checks, variantIds } = work;
  const rows = batch.read(slots.flatMap((it) => it.rows));
  const departureOf = await draftDepartures(run.tx, slots, rows);
  const departures = [...new Set(departureOf.values())];
  const storedIds = departures.flatMap((it) => (it.isNew ? [] : it.record.id));
  const rates = new RateDrafts(run.tx, library, await ratesOfDepartures(run.tx, storedIds));
  for (const [row, { record }] of departureOf) {
    const variantId = variantIds.get(row.number);
    if (variantId) rates.describe(row, variantId, record.id);
  }
  run.warn(rates.warnings(general.all));
  work.unsold.noteDepartures(departures, rates.all);
  checks.noteCapacities(departures, DEPARTURE.capacity);
  const added = departures.filter((it) => it.isNew || it.changed?.has('archivedAt'));
  await run.save('Departure', departures);
  await run.save('Rate', rates.all);
  return added.map((it) => it.record.tripId);
}

async function importBatch(shared: Shared, batch: RowBatch): Promise<void> {
  const { run, library, checks, unsold } = shared;
  const { tx, problems } = run;
  await batch.forEach('', refuseTripless);
  const slugs = [...batch.numbers.keys()].filter(Boolean);
  const found = await tripsWithSlugs(tx, slugs);
  const stored = new Map(found.map((trip) => [trip.slug, trip]));
  const oldDetails = new Map(found.map((trip) => [trip.id, detailsOf(trip)]));
  const parts = await partsOfTrips(tx, [...oldDetails.keys()]);
  const trips = slugs.map((slug) => {
    const old = stored.get(slug);
    return old ? storedTrip(old, parts.tags.get(old.id) ?? [], library) : newTrip(tx, slug);
  });

  const offers = new ProductDrafts(tx, parts, library);
  const rates = new RateDrafts(tx, library, [...parts.rates.values()].flat());
  const work = { ...shared, batch, offers, variantIds: new Map() };
  const slots: Slot[][] = [];
  for (const trip of trips) await outline(work, trip);
  for (const trip of trips) slots.push(await fillIn(work, trip, rates));

  run.warn(rates.warnings());
  unsold.noteTrips(trips, slots, offers, rates.all);
  checks.noteZones(trips);
  checks.noteDetails(trips, oldDetails);
  checks.noteCapacities(offers.products.all, PRODUCT.capacity);
  const tagChanges = trips.flatMap(tagChangesOf);
  await library.save();
  await run.save('Trip', trips);
  if (problems.count === 0) await relinkTags(tx, tagChanges);
  run.listNext('Departure');
  await run.save('ProductGroup', offers.groups.all);
  await run.save('Product', offers.products.all);
  await run.save('Variant', offers.variants.all);
  await run.save('Rate', rates.all);

  const unsettled = new Set<string>();
  for (const some of batchesOf(slots.flat(), ({ rows }) => rows.length)) {
    for (const id of await importSlots(work, some, rates))
      if (oldDetails.has(id)) unsettled.add(id);
  }
  if (unsettled.size > 0) await settleTripTypes(tx, [...unsettled]);
}

/** Creates or updates trips with their departures, products and rates. */
export const importTrips = importer({
  event: 'TRIPS_IMPORTED',
  layout: layoutOf,
  index: indexTrips,
  transaction: (ctx, work, options) =>
    editCatalog(ctx, 'trips.imported', work, { ...options, keepSelling: true }),
  async apply(run) {
    const library = new LibraryDrafts(run, await libraryOf(run.tx));
    const checks = new SalesChecks();
    const shared = { run, library, checks, unsold: new UnsoldNotes(run) };
    for await (const batch of run.batches()) await importBatch(shared, batch);
    run.warnings.push(...shared.unsold.notes);
    await checks.apply(run, run.options.notify);
  },
});
