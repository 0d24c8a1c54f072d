import { z } from 'zod';
import type { VariantView } from '../../domain/catalog/trip-view.ts';
import {
  inputDataType,
  inputLevel,
  questionAsRead,
  termsOf,
} from '../../domain/catalog/variant-terms.ts';
import { missingAnswersOf } from '../../domain/orders/answers.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import type { Reader } from '../../platform/languages/reader.ts';
import { pascalCase, pascalEnum } from './values.ts';

export const inputField = z
  .object({
    id: z.string().describe("By which a participant's `inputFields` names it."),
    name: z.string().describe('The question.'),
    dataType: pascalEnum(inputDataType.options).describe('What kind of answer it takes.'),
    level: pascalEnum(inputLevel.options).describe(
      'Whether it is asked of the first guest, or of each.',
    ),
    required: z.boolean().describe('Whether it must be answered, now or later.'),
    values: z.array(z.string()).describe('The choices, if it has any.'),
    labels: z
      .array(z.string())
      .optional()
      .describe('What to show for each, in a wanted language. Left out: the values.'),
    min: z.int().nullable().describe("An Integer's least value, or a String's least length."),
    max: z.int().nullable().describe('Likewise, the greatest.'),
  })
  .meta({ title: 'InputField' });

export const missingAnswer = z
  .object({
    participantIndex: z.int().describe('Who has not answered, counted from 0.'),
    id: z.string().describe("The input field's id."),
    name: z.string().describe('The question.'),
  })
  .meta({ title: 'MissingAnswer' });

export function inputFieldsOf(
  reader: Reader,
  variant: VariantView,
): z.output<typeof inputField>[] | undefined {
  const fields = termsOf(variant).inputFields.map((field) => {
    const { dataType, level, min = null, max = null, translations: _, ...rest } = field;
    const { name, labels } = questionAsRead(reader, field);
    const kind = { dataType: pascalCase(dataType), level: pascalCase(level) };
    return {
      ...rest,
      ...kind,
      name,
      labels: labels === field.values ? undefined : labels,
      min,
      max,
    };
  });
  return fields.length > 0 ? fields : undefined;
}

export function missingAnswersIn(
  order: OrderSnapshot,
): z.output<typeof missingAnswer>[] | undefined {
  const missing = order.participants.flatMap((participant, participantIndex) =>
    missingAnswersOf(order, participant).map(({ id, name }) => ({ participantIndex, id, name })),
  );
  return missing.length > 0 ? missing : undefined;
}
