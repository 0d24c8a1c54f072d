import type { z } from 'zod';
import type { Trip } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { depositSettingsFrom } from '../workspaces/deposit-settings.ts';
import { replaceRules } from './apply-rules.ts';
import { insertDepartures } from './departures.ts';
import { editCatalog } from './edit-catalog.ts';
import { checkInstalments } from './instalment-terms.ts';
import { checkPickups } from './pickups/places.ts';
import { addProductGroup } from './product-groups.ts';
import { addProduct } from './products.ts';
import { checkPartySizes, tripInput } from './trip-input.ts';
import { checkBrand, cityNamed, linkTags } from './trip-links.ts';

export function createTrip(ctx: Context, input: z.input<typeof tripInput>): Promise<Trip> {
  const { departures, rules, groups, products, ...fields } = parse(tripInput, input);
  const { city: cityCode, labels, collections, category, series, ...rest } = fields;
  const { depositPercent, depositAmount, ...columns } = rest;

  async function create(tx: Context): Promise<Trip> {
    const city = cityCode ? await cityNamed(tx, cityCode) : undefined;
    checkInstalments(columns.instalments);
    await checkBrand(tx, columns.brand);
    await checkPickups(tx, columns.pickups);
    const data = {
      ...columns,
      ...depositSettingsFrom({ depositPercent, depositAmount }, tx.workspace.currency),
      workspaceId: tx.workspace.id,
      type: 'DYNAMIC' as const,
      cityId: city?.id,
      timeZone: columns.timeZone ?? city?.timeZone ?? tx.workspace.timeZone,
      createdAt: tx.clock.now(),
    };
    const trip = await tx.db.trip.create({ data }).catch(orTaken('slug', data.slug));
    checkPartySizes(trip);
    await linkTags(tx, trip.id, { labels, collections, category, series });
    await insertDepartures(tx, trip, departures);
    if (rules.length > 0) await replaceRules(tx, trip, rules);
    for (const [index, group] of groups.entries()) {
      await addProductGroup(tx, trip.id, group, `groups[${index}].`);
    }
    for (const [index, product] of products.entries()) {
      await addProduct(tx, trip.id, product, `products[${index}].`);
    }
    return trip;
  }

  return editCatalog(ctx, 'trip.created', create, { keepSelling: true });
}
