// What guests are asked by the input fields of their order's lines, and whether their answers fit.

import { z } from 'zod';
import type { Participant } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { integer, line, list, parse } from '../../platform/input.ts';
import { byId, groupBy, indexOfRepeat } from '../../platform/lists.ts';
import type { InputField } from '../catalog/variant-terms.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import type { OrderRows } from './write-order.ts';

export const answerList = list(
  z
    .object({
      id: line(40).describe("The field's id."),
      value: line(1000).meta({ scalar: 'Value' }).describe('Text, a number, true or false.'),
    })
    .meta({ title: 'InputAnswerInput' }),
  100,
);

export const answerChanges = list(
  answerList.element
    .extend({
      value: answerList.element.shape.value
        .nullish()
        .describe('Left out: the answer is taken away.'),
    })
    .meta({ title: 'InputAnswerChange' }),
  100,
);

export type AnswerChange = z.output<typeof answerChanges>[number];
export type Answer = z.output<typeof answerList>[number];

function schemaOf({ dataType, values, min, max }: InputField): z.ZodType<unknown, string> {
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

type Party = Pick<OrderRows, 'bookings' | 'participants'>;

export function answersOf({ inputFields }: Participant): Answer[] {
  return inputFields as Answer[];
}

/** What staff and webhooks are shown as `inputFields`. */
export function answersAndDetailsOf(participant: Participant): Answer[] {
  return [...answersOf(participant), ...(participant.resellerDetails as Answer[])];
}

/** Each is asked by their own lines, and the first also what any line asks once. An id counts once. */
export function questionsFor({ bookings, participants }: Party, { id }: Participant): InputField[] {
  const asked = bookings.flatMap((line) =>
    termsOf(line).inputFields.filter(({ level }) =>
      level === 'ALL_CUSTOMER' ? line.participantIds.includes(id) : participants[0]?.id === id,
    ),
  );
  return [...groupBy(asked, (it) => it.id).values()].flatMap(
    (alike) => alike.find(({ required }) => required) ?? alike.slice(0, 1),
  );
}

export function unansweredBy(party: Party, participant: Participant): InputField[] {
  const given = byId(answersOf(participant));
  return questionsFor(party, participant).filter(({ id }) => !given.has(id));
}

export function missingAnswersOf(party: Party, participant: Participant): InputField[] {
  return unansweredBy(party, participant).filter(({ required }) => required);
}

export function lacksAnswers(party: Party): boolean {
  return party.participants.some((it) => missingAnswersOf(party, it).length > 0);
}

export function fitsQuestion(field: InputField, value: string): boolean {
  return answerList.element.shape.value.pipe(schemaOf(field)).safeParse(value).success;
}

/** Those that are given must fit. The error tells the field's id as `question`. */
export function checkAnswers(
  asked: readonly InputField[],
  answers: readonly AnswerChange[],
  at: string,
): void {
  const repeat = indexOfRepeat(answers, ({ id }) => id);
  for (const [index, { id, value }] of answers.entries()) {
    const field = asked.find((it) => it.id === id);
    try {
      if (index === repeat) throw invalid(`${at}[${index}].id`, 'is answered twice.');
      if (!value) continue;
      if (!field) throw invalid(`${at}[${index}].id`, `"${id}" is not asked of this guest.`);
      parse(schemaOf(field), value, `${at}[${index}].value`);
    } catch (error) {
      if (error instanceof WaypostError) error.details.question = id;
      throw error;
    }
  }
}

/** A traveller's answers with these changes, which are checked. */
export function answersAfter(
  party: Party,
  participant: Participant,
  changes: readonly AnswerChange[],
): Answer[] {
  checkAnswers(questionsFor(party, participant), changes, 'inputFields');
  const all = byId<AnswerChange>([...answersOf(participant), ...changes]);
  return [...all.values()].flatMap(({ id, value }) => (value ? { id, value } : []));
}
