import { z } from 'zod';
import type { PaxType } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { invalid } from '../../platform/errors.ts';
import { code, integer, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';
import { name, translations } from './texts.ts';
import { active } from './trip-view.ts';

const fields = z.object({
  name,
  minAge: integer(0, 130).nullish().describe('The lowest age on the day of departure.'),
  maxAge: integer(0, 130).nullish().describe('The highest age on the day of departure.'),
  takesPlace: z.boolean().optional().describe('Whether it counts against capacity. Default true.'),
  translations,
});

export const paxTypeInput = fields
  .extend({ code: code.describe('What rates and orders call it, such as SENIOR.') })
  .meta({ title: 'PaxTypeInput' });

export const paxTypeChanges = fields.partial().meta({ title: 'PaxTypeChanges' });

function checkAges(paxType: PaxType): PaxType {
  const { minAge, maxAge } = paxType;
  if (maxAge !== null && maxAge < (minAge ?? 0)) throw invalid('maxAge', 'is below minAge.');
  return paxType;
}

export function createPaxType(ctx: Context, input: z.input<typeof paxTypeInput>): Promise<PaxType> {
  const data = { ...parse(paxTypeInput, input), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'paxType.created', ({ db }) =>
    db.paxType.create({ data }).then(checkAges, orTaken('code', data.code)),
  );
}

export function updatePaxType(
  ctx: Context,
  paxTypeId: string,
  input: z.input<typeof paxTypeChanges>,
): Promise<PaxType> {
  const data = parse(paxTypeChanges, input);
  return editRecord(ctx, 'paxType', paxTypeId, ({ db }, { id }) =>
    db.paxType.update({ where: { id }, data }).then(checkAges),
  );
}

export function paxTypeNamed(paxTypes: readonly PaxType[], wanted: string, field: string): PaxType {
  const usable = active(paxTypes);
  const paxType = usable.find((it) => it.code === wanted);
  if (paxType) return paxType;
  throw invalid(field, `"${wanted}" is not one of ${usable.map((it) => it.code).join(', ')}.`);
}

export const AGE_OF_MAJORITY = 18;

/** By its code, or since its ages end below that of majority. */
export function isChild({ code, maxAge }: PaxType): boolean {
  if (code === 'CHILD' || code === 'INFANT') return true;
  return maxAge === null ? code === 'YOUTH' : maxAge < AGE_OF_MAJORITY;
}

/** Whether a child may travel with one of this type. */
export function isAdult(type: PaxType): boolean {
  return type.takesPlace && !isChild(type);
}
