// Checks what guests answer to a variant's input fields.
import { z } from 'zod';
import { invalid } from '../../platform/errors.ts';
import { integer, line, list, parse } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import type { InputField } from '../catalog/variant-terms.ts';

export const answerList = list(
  z
    .object({
      id: line(40).describe("The field's id."),
      value: line(1000).meta({ scalar: 'Value' }).describe('Text, a number, true or false.'),
    })
    .meta({ title: 'InputAnswerInput' }),
  100,
);

export type Answer = z.output<typeof answerList>[number];

function schemaOf({ dataType, values, min, max }: InputField): z.ZodType {
  if (dataType === 'BOOLEAN') return z.enum(['true', 'false']);
  if (dataType === 'INTEGER')
    return z
      .string()
      .regex(/^-?\d{1,15}$/, 'must be a whole number.')
      .transform(Number)
      .pipe(integer(min ?? -1e15, max ?? 1e15));
  if (dataType !== 'STRING' && values.length > 0) return z.enum(values);
  return z
    .string()
    .min(min ?? 0, `must have at least ${min} characters.`)
    .max(max ?? 1000, `may have at most ${max} characters.`);
}

export function checkAnswers(
  fields: readonly InputField[],
  answers: readonly Answer[],
  isPrimary: boolean,
  at: string,
): void {
  const asked = fields.filter(({ level }) => isPrimary || level === 'ALL_CUSTOMER');
  const repeat = indexOfRepeat(answers, ({ id }) => id);
  if (repeat >= 0) throw invalid(`${at}[${repeat}].id`, 'is answered twice.');
  for (const [index, { id, value }] of answers.entries()) {
    const field = asked.find((it) => it.id === id);
    if (!field) throw invalid(`${at}[${index}].id`, `"${id}" is not asked of this guest.`);
    parse(schemaOf(field), value, `${at}[${index}].value`);
  }
  const lacking = asked.find(({ id, required }) => required && !answers.some((it) => it.id === id));
  if (lacking) throw invalid(at, `needs an answer to "${lacking.id}".`);
}
