import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Row } from '../../../platform/csv/row.ts';
import { convert } from '../../../platform/input.ts';
import { byId, groupBy } from '../../../platform/lists.ts';
import { settleTripTypes } from '../../catalog/departures.ts';
import { paxTypesOf } from '../../catalog/trip-view.ts';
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
import { OrderBatch } from './write-orders.ts';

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

async function addPastDepartures(work: Work, accepted: Wanted[]): Promise<void> {
  const departures = byId(accepted.flatMap(({ outing }) => (outing.isNew ? outing.departure : [])));
  const drafts = [...departures.values()].map(({ trip, ...record }) => ({ record, isNew: true }));
  await saveDrafts(work.tx, 'Departure', drafts);
  for (const { record } of drafts) work.extended.add(record.tripId);
  work.catalogue.forgetAdded();
}

/** Adds all orders of one booking, or none. */
function accept(
  work: Work,
  booking: Wanted[],
  stored: Map<Wanted, StoredPlaces>,
  orders: OrderBatch,
): void {
  const { words, places, remarks } = work;
  const planned = booking.map((wanted) => {
    const there = stored.get(wanted) as StoredPlaces;
    return { wanted, there, plan: checkedPlan(wanted, words, places, there) };
  });
  for (const { wanted, there, plan } of planned) {
    places.add(plan, there);
    orders.add(plan);
    if (wanted.outing.isNew)
      wanted.reading.remarks.push(
        'Its departure is past and was not in the catalogue, so it was added, closed.',
      );
    remarks.addAll(wanted.reading);
  }
}

/** Plans a batch while Postgres writes the one before. Returns its own orders, yet to be written. */
async function importBatch(work: Work, batch: RowBatch, earlier: OrderBatch): Promise<OrderBatch> {
  const { run, tx } = work;
  const found = await Promise.all(
    wholeRecords(batch).map((rows) => wantedIn(work, rows).catch(refuseRecord)),
  );
  const bookings = found.filter((it) => it !== undefined);
  const stored = await storedOn(tx, bookings.flat());
  const orders = new OrderBatch();
  async function plan(): Promise<void> {
    for (const booking of bookings) {
      // The write needs its turns, and so do a server's other requests.
      await nextTurn();
      try {
        accept(work, booking, stored, orders);
      } catch (error) {
        refuseRecord(error);
      }
    }
  }
  for (const done of await Promise.allSettled([run.options.dryRun || earlier.write(tx), plan()]))
    if (done.status === 'rejected') throw done.reason;
  if (run.problems.count > 0) return new OrderBatch();
  await addPastDepartures(work, bookings.flat());
  run.count('Order', { created: orders.size, updated: 0 });
  return orders;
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
  // Planning the triggers' statements anew for each row would cost more than running them.
  await tx.db.$executeRaw`SET LOCAL plan_cache_mode = force_generic_plan`;
  let orders = new OrderBatch();
  for await (const batch of run.batches()) orders = await importBatch(work, batch, orders);
  run.warn(work.remarks.notes);
  if (options.dryRun || problems.count > 0) return;
  await orders.write(tx);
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
