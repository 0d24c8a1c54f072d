import { z } from 'zod';
import type { City } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { code, country, parse, timeZone } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';
import { name, translations } from './texts.ts';

function degrees(limit: number): z.ZodNumber {
  return z.number().refine((it) => Math.abs(it) <= limit, `must be from -${limit} to ${limit}.`);
}

export const cityInput = z
  .object({
    code: code.describe('What trips and filters call it, such as REYKJAVIK.'),
    name,
    country: country.describe('Its two-letter country code.'),
    timeZone: timeZone.describe('Its IANA zone, which its trips take unless they name another.'),
    latitude: degrees(90).nullish().describe('Degrees north.'),
    longitude: degrees(180).nullish().describe('Degrees east.'),
    translations,
  })
  .meta({ title: 'CityInput' });

export const cityChanges = cityInput.partial().meta({ title: 'CityChanges' });

export function createCity(ctx: Context, input: z.input<typeof cityInput>): Promise<City> {
  const data = { ...parse(cityInput, input), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'city.created', ({ db }) =>
    db.city.create({ data }).catch(orTaken('code', data.code)),
  );
}

export function updateCity(
  ctx: Context,
  cityId: string,
  input: z.input<typeof cityChanges>,
): Promise<City> {
  const data = parse(cityChanges, input);
  return editRecord(ctx, 'city', cityId, ({ db }, { id }) =>
    db.city.update({ where: { id }, data }).catch(orTaken('code', data.code)),
  );
}
