// The trips that a batch of rows describes, apart from their departures and products.

import { newId } from '../../platform/crypto.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { City, Trip, TripTag } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { TAG_FIELDS } from '../catalog/trip-links.ts';
import type { Context } from '../context/context.ts';
import { depositSettingsFrom } from '../workspaces/deposit-settings.ts';
import { Draft } from './draft.ts';
import type { LibraryDrafts } from './library-drafts.ts';
import { nameKey } from './names.ts';
import { CITY, DEPOSIT, HOURS, TAGS, TRIP } from './trip-columns.ts';
import { checkUnit } from './units.ts';

type TagField = keyof typeof TAG_FIELDS;

/** With the ids of its tags of each kind, sorted. */
export type TripDraft = Draft<Trip & { [F in TagField]?: string[] }>;

const TAG_KINDS = Object.entries(TAG_FIELDS) as [TagField, (typeof TAG_FIELDS)[TagField]][];

const COLUMNS = {
  ...TRIP,
  ...TAGS,
  cityId: CITY.code,
  depositRate: DEPOSIT.depositPercent,
  depositAmount: DEPOSIT.depositAmount,
};

export function newTrip({ workspace, clock }: Context, slug: string): TripDraft {
  const defaults = { type: 'DYNAMIC', length: 1, durations: [] as number[], allowDeposit: true };
  const trip = { ...defaults, id: newId(), workspaceId: workspace.id, createdAt: clock.now() };
  return new Draft({ ...trip, slug, visibility: 'PUBLIC', childrenNeedAdult: false } as Trip, true);
}

export function storedTrip(trip: Trip, links: TripTag[], library: LibraryDrafts): TripDraft {
  const record: TripDraft['record'] = trip;
  const ids = links.map(({ tagId }) => tagId).sort();
  for (const [field, kind] of TAG_KINDS) {
    record[field] = ids.filter((id) => library.kindOfTag.get(id) === kind);
  }
  return new Draft(record);
}

function minutesIn(row: Row): number | null | undefined {
  const hours = row.get(HOURS);
  if (!hours) return undefined;
  checkUnit(row, HOURS, 'hours');
  const minutes = Math.round(Number(hours) * 60);
  const checked = TRIP.lengthInMinutes.schema.safeParse(minutes);
  if (checked.success) return checked.data;
  return row.refuse(HOURS, `is ${minutes} minutes, which ${checked.error.issues[0]?.message}`);
}

/** Returns the city that the row names. */
export function describeTrip(
  { workspace }: Context,
  draft: TripDraft,
  row: Row,
  library: LibraryDrafts,
): City | null | undefined {
  const city = library.city(row, draft.record.cityId);
  checkUnit(row, DEPOSIT.depositPercent, '%');
  checkUnit(row, DEPOSIT.depositAmount, workspace.currency);
  const depositFields = row.attempt(DEPOSIT, () =>
    depositSettingsFrom(row.pick(DEPOSIT), workspace.currency),
  );
  const values = row.pick(TRIP);
  // Without a slug the name only finds the trip, so another spelling of it is no new name.
  if (!values.slug && nameKey(values.name ?? '') === nameKey(draft.record.name ?? '')) {
    values.name = undefined;
  }
  draft.take(row, COLUMNS, { ...values, ...depositFields, cityId: city ? city.id : city });
  draft.take(row, { lengthInMinutes: HOURS }, { lengthInMinutes: minutesIn(row) });
  for (const [field, kind] of TAG_KINDS) {
    const names = row.get<string | string[] | null>(TAGS[field]);
    if (names === undefined) continue;
    const ids = [names ?? []].flat().map((name) => library.tagId(row, TAGS[field], kind, name));
    draft.take(row, COLUMNS, { [field]: unique(ids).sort() });
  }
  return city;
}

export interface TagChange {
  tripId: string;
  kind: string;
  tagIds: string[];
}

export function tagChangesOf({ record, isNew, changed }: TripDraft): TagChange[] {
  return TAG_KINDS.filter(([field]) => (isNew ? record[field] : changed?.has(field))).map(
    ([field, kind]) => ({ tripId: record.id, kind, tagIds: record[field] ?? [] }),
  );
}

export async function relinkTags({ db }: Context, changes: TagChange[]): Promise<void> {
  if (changes.length === 0) return;
  const json = JSON.stringify(changes);
  await db.$executeRaw`
    DELETE FROM "TripTag" link
    USING jsonb_to_recordset(${json}::jsonb) AS change("tripId" uuid, kind "TagKind")
    WHERE link."tripId" = change."tripId"
      AND change.kind = (SELECT kind FROM "Tag" WHERE id = link."tagId")`;
  await db.$executeRaw`
    INSERT INTO "TripTag" ("tripId", "tagId") SELECT "tripId", unnest("tagIds")
    FROM jsonb_to_recordset(${json}::jsonb) AS change("tripId" uuid, "tagIds" uuid[])`;
}
