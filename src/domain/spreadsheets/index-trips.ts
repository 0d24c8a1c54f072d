// Which trip each row of a file belongs to.
import { unguardText } from '../../platform/csv/formulas.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import { groupBy } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { RowIndex } from './import-run.ts';
import { nameKey, slugFrom } from './names.ts';
import { TRIP } from './trip-columns.ts';

/**
 * Rows by slug. A row with only a name belongs to the row above if that has the same name, else
 * to the stored trip of that name, else to the slug that the name makes. Rows whose trip cannot
 * be told are under the empty slug.
 */
export async function indexTrips({ db, workspace }: Context, sheet: Sheet): Promise<RowIndex> {
  const bySlug = new RowIndex();
  const byName = new RowIndex();
  let above = { slug: '', name: '' };
  await sheet.scan((row, cell) => {
    const name = unguardText(cell(TRIP.name));
    const slug = unguardText(cell(TRIP.slug)) || (name && name === above.name ? above.slug : '');
    if (slug || !name) bySlug.add(slug, row);
    else byName.add(name, row);
    above = { slug, name };
  });
  if (byName.size === 0) return bySlug;

  const trips = await db.$queryRaw<{ name: string; slug: string }[]>`
    SELECT name, slug FROM "Trip"
    WHERE "workspaceId" = ${workspace.id}::uuid AND "archivedAt" IS NULL`;
  const stored = groupBy(trips, ({ name }) => nameKey(name));
  for (const [name, rows] of byName) {
    const [only, another] = stored.get(nameKey(name)) ?? [];
    const slug = another ? '' : (only?.slug ?? slugFrom(name));
    for (const row of rows) bySlug.add(TRIP.slug.schema.safeParse(slug).data ?? '', row);
  }
  return bySlug;
}
