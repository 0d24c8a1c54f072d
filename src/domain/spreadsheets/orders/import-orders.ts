import type { Row } from '../../../platform/csv/row.ts';
import { convert } from '../../../platform/input.ts';
import { byId, groupBy } from '../../../platform/lists.ts';
import { settleTripTypes } from '../../catalog/departures.ts';
import { paxTypesOf } from '../../catalog/trip-view.ts';
import type { SalePlan } from '../../checkout/plan-sale.ts';
import type { Context } from '../../context/context.ts';
import { orderCodeFrom } from '../../orders/order-code.ts';
import { isVoid } from '../../orders/status.ts';
import { saveDrafts } from '../draft.ts';
import type { ImportRun } from '../import-run.ts';
import { importer } from '../importer.ts';
import type { RowBatch } from '../row-batch.ts';
import { FileCatalogue } from './catalogue.ts';
import { checkedPlan } from './check-order.ts';
import { KEY, ORDER_COLUMNS, OUTING } from './columns.ts';
import { inTurn } from './in-turn.ts';
import { indexOrders, orderKeys, ordersIn } from './index-orders.ts';
import { knownOrder, remarkOn } from './known-orders.ts';
import { PaxWords } from './pax-words.ts';
import type { StoredPlaces } from './pending-places.ts';
import { PendingPlaces, readStored } from './pending-places.ts';
import type { Wanted } from './plan-order.ts';
import { readStatus } from './read-status.ts';
import { refuseRecord, wholeRecords } from './record-rows.ts';
import { Remarks } from './remarks.ts';
import { takePlaces } from './take-places.ts';
import type { ImportedOrder } from './write-orders.ts';
import { writeOrders } from './write-orders.ts';

/** What the batches of one attempt share. */
interface Work {
  run: ImportRun;
  tx: Context;
  now: Date;
  words: PaxWords;
  catalogue: FileCatalogue;
  places: PendingPlaces;
  remarks: Remarks;
  keyOf: ReturnType<typeof orderKeys>;
  /** The trips that have gained a past departure. */
  extended: Set<string>;
}

/** The orders of one booking that are not here yet. */
async function wantedIn(work: Work, all: Row[]): Promise<Wanted[]> {
  const { tx, now, catalogue, remarks } = work;
  const keyed = ordersIn(all).map((rows, part) => ({ rows, importKey: work.keyOf(rows, part) }));
  const wanted = keyed.map(async ({ rows, importKey }): Promise<Wanted[]> => {
    const known = await knownOrder(tx, {
      key: importKey,
      code: convert(rows.get(KEY.code), orderCodeFrom),
    });
    if (known) {
      remarks.add(remarkOn(known, rows), rows.first.number);
      return [];
    }
    const reading = { ctx: tx, rows, now, remarks: [] };
    const [status, partner] = [readStatus(rows), catalogue.partnerOf(rows)];
    return [
      { reading, importKey, status, partner, outing: await catalogue.outingOf(reading, status) },
    ];
  });
  return (await Promise.all(wanted)).flat();
}

async function storedOn(tx: Context, all: Wanted[]): Promise<Map<Wanted, StoredPlaces>> {
  const keyOf = ({ outing: { departure, duration }, status }: Wanted): string =>
    `${departure.id} ${duration} ${isVoid({ status })}`;
  const read = [...groupBy(all, keyOf).values()].map(async (alike) => {
    const stored = await readStored(tx, (alike[0] as Wanted).outing);
    return alike.map((it) => [it, stored] as const);
  });
  return new Map((await Promise.all(read)).flat());
}

async function addPastDepartures({ tx, extended }: Work, accepted: Wanted[]): Promise<void> {
  const departures = byId(accepted.flatMap(({ outing }) => (outing.isNew ? outing.departure : [])));
  const data = [...departures.values()].map(({ trip, ...departure }) => departure);
  await saveDrafts(
    tx,
    'Departure',
    data.map((record) => ({ record, isNew: true })),
  );
  for (const { tripId } of data) extended.add(tripId);
}

async function importBatch(work: Work, batch: RowBatch): Promise<void> {
  const { run, tx, words, places, remarks } = work;
  const bookings = wholeRecords(batch);
  const found = await Promise.allSettled(bookings.map((rows) => wantedIn(work, rows)));
  const stored = await storedOn(
    tx,
    found.flatMap((it) => (it.status === 'fulfilled' ? it.value : [])),
  );
  const accepted: [Wanted, SalePlan & ImportedOrder][] = [];
  for (const result of found) {
    try {
      if (result.status === 'rejected') throw result.reason;
      const planned = result.value.map(
        (it) => [it, checkedPlan(it, words, places, stored.get(it) as StoredPlaces)] as const,
      );
      for (const [wanted, plan] of planned) {
        const { reading, outing } = wanted;
        places.add(plan, stored.get(wanted) as StoredPlaces);
        accepted.push([wanted, plan]);
        if (outing.isNew)
          reading.remarks.push(
            'Its departure is past and was not in the catalogue, so it was added, closed.',
          );
        remarks.addAll(reading);
      }
    } catch (error) {
      refuseRecord(error);
    }
  }
  if (run.problems.count > 0) return;
  await addPastDepartures(
    work,
    accepted.map(([wanted]) => wanted),
  );
  work.catalogue.forgetAdded();
  await writeOrders(
    tx,
    accepted.map(([, plan]) => plan),
  );
  run.count('Order', { created: accepted.length, updated: 0 });
}

async function apply(run: ImportRun): Promise<void> {
  const { tx, sheet, options, problems } = run;
  const work: Work = {
    run,
    tx,
    now: tx.clock.now(),
    words: new PaxWords(await paxTypesOf(tx), sheet),
    catalogue: await FileCatalogue.open(tx),
    places: new PendingPlaces(),
    remarks: new Remarks(),
    keyOf: orderKeys(tx),
    extended: new Set(),
  };
  for await (const batch of run.batches()) await importBatch(work, batch);
  run.warn(work.remarks.notes);
  if (options.dryRun || problems.count > 0) return;
  if (work.extended.size > 0) {
    await settleTripTypes(tx, [...work.extended]);
    const data = { catalogVersion: { increment: 1 } };
    await tx.db.workspace.update({ where: { id: tx.workspace.id }, data });
  }
  await takePlaces(tx, work.places);
}

/** Creates the orders of a file that are not here yet. It sends nothing. */
export const importOrders = importer({
  event: 'ORDERS_IMPORTED',
  async layout(ctx) {
    const counts = new PaxWords(await paxTypesOf(ctx)).columns();
    return { columns: [...ORDER_COLUMNS, ...counts], keys: [OUTING.date] };
  },
  index: indexOrders,
  transaction: inTurn,
  apply,
});
