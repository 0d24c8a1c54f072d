import { z } from 'zod';
import { MINUTE } from '../../../platform/clock.ts';
import type { PickupPlace } from '../../../platform/database/client.ts';
import { orTaken } from '../../../platform/database/faults.ts';
import { invalid, notFound } from '../../../platform/errors.ts';
import { id, line, parse, text } from '../../../platform/input.ts';
import { toJson } from '../../../platform/json.ts';
import { byId } from '../../../platform/lists.ts';
import type { Context } from '../../context/context.ts';
import { editCatalog } from '../edit-catalog.ts';
import { rateList, rateRows } from '../rates.ts';
import { listRecords, requireRecord, setArchived } from '../records.ts';
import { translations } from '../texts.ts';
import { paxTypesOf } from '../trip-view.ts';
import { followPickups } from './follow-pickups.ts';
import type { TripPickup } from './stops.ts';
import { pickupMinutes } from './stops.ts';

export const pickupPlaceInput = z
  .object({
    name: line().describe('As guests see it. Unique in the workspace.'),
    address: line(500).describe('Where it is.'),
    description: text(1000).nullish().describe('Where exactly to wait.'),
    minutesBefore: pickupMinutes.describe(
      'How long before the departure, unless a trip says otherwise.',
    ),
    rates: rateList
      .optional()
      .describe("What it costs, as a variant's rates say it. With none, it is free."),
    taxRateId: id.nullish().describe('The tax on it. Left out: none.'),
    translations,
  })
  .meta({ title: 'PickupPlaceInput' });

export const pickupPlaceChanges = pickupPlaceInput
  .partial()
  .extend({
    notify: z
      .boolean()
      .default(true)
      .describe('False: guests are not told of a new name, address or time. Default true.'),
  })
  .meta({ title: 'PickupPlaceChanges' });

async function priceColumns(
  tx: Context,
  { rates, taxRateId }: Pick<z.output<typeof pickupPlaceInput>, 'rates' | 'taxRateId'>,
): Promise<{ rates?: object[] }> {
  if (taxRateId && (await requireRecord(tx, 'taxRate', taxRateId, 'taxRateId')).archivedAt)
    throw invalid('taxRateId', 'is archived.');
  if (!rates) return {};
  const scope = { variantId: '', currency: tx.workspace.currency, paxTypes: await paxTypesOf(tx) };
  return { rates: JSON.parse(toJson(rateRows(rates, scope, ''))) };
}

export function createPickupPlace(
  ctx: Context,
  input: z.input<typeof pickupPlaceInput>,
): Promise<PickupPlace> {
  const fields = parse(pickupPlaceInput, input);
  return editCatalog(ctx, 'pickupPlace.created', async (tx) => {
    const data = { ...fields, ...(await priceColumns(tx, fields)), workspaceId: tx.workspace.id };
    return tx.db.pickupPlace.create({ data }).catch(orTaken('name', data.name));
  });
}

/** An edit of a place, which its orders then follow. */
function editPlace(
  ctx: Context,
  notify: boolean,
  write: (tx: Context) => Promise<PickupPlace>,
): Promise<PickupPlace> {
  async function edit(tx: Context): Promise<PickupPlace> {
    const place = await write(tx);
    const where = {
      workspaceId: tx.workspace.id,
      pickups: { array_contains: [{ pickupPlaceId: place.id }] },
    };
    const tripIds = (await tx.db.trip.findMany({ where, select: { id: true } })).map((it) => it.id);
    await followPickups(tx, { tripIds, place }, notify);
    return place;
  }
  return editCatalog(ctx, 'pickupPlace.updated', edit, { timeout: 10 * MINUTE });
}

export function updatePickupPlace(
  ctx: Context,
  placeId: string,
  input: z.input<typeof pickupPlaceChanges>,
): Promise<PickupPlace> {
  const { notify, ...fields } = parse(pickupPlaceChanges, input);
  return editPlace(ctx, notify, async (tx) => {
    const where = { id: (await requireRecord(tx, 'pickupPlace', placeId)).id };
    const data = { ...fields, ...(await priceColumns(tx, fields)) };
    return tx.db.pickupPlace.update({ where, data }).catch(orTaken('name', data.name));
  });
}

export function archivePickupPlace(
  ctx: Context,
  placeId: string,
  archived: boolean,
): Promise<PickupPlace> {
  return editPlace(ctx, true, (tx) => setArchived(tx, 'pickupPlace', placeId, archived));
}

/** Refuses a trip's pick-ups unless each is a place of the workspace that is in use. */
export async function checkPickups(
  tx: Context,
  pickups: readonly TripPickup[] = [],
): Promise<void> {
  if (pickups.length === 0) return;
  const known = byId(await listRecords(tx, 'pickupPlace'));
  const unknown = pickups.findIndex((it) => !known.has(it.pickupPlaceId));
  if (unknown >= 0) throw notFound(`pickups[${unknown}].pickupPlaceId`, 'pick-up place');
}
