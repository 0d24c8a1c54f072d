// The capability octo/questions. What is asked once belongs to the option and the booking, and what
// is asked of each guest to the unit and its item.

import type { InputField } from '../../domain/catalog/variant-terms.ts';
import { termsOf } from '../../domain/catalog/variant-terms.ts';
import { answersOf, questionsFor } from '../../domain/orders/answers.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import type { Listing } from '../../domain/partners/catalog.ts';
import type { Participant } from '../../platform/database/client.ts';
import { byId } from '../../platform/lists.ts';

const YES_OR_NO = [
  { label: 'Yes', value: 'true' },
  { label: 'No', value: 'false' },
];

function questionOf({ id, name, required, dataType, values }: InputField): object {
  const listed = dataType === 'ENUM' || dataType === 'LOCATION' ? values : [];
  const selectOptions =
    dataType === 'BOOLEAN' ? YES_OR_NO : listed.map((value) => ({ label: value, value }));
  const typed = dataType === 'INTEGER' ? 'number' : 'text';
  const inputType = selectOptions.length > 0 ? 'select' : typed;
  return { id, label: name, description: null, required, inputType, selectOptions };
}

export function questionsOf({ variant }: Listing, level: InputField['level']): object {
  return {
    questions: termsOf(variant)
      .inputFields.filter((it) => it.level === level)
      .map(questionOf),
  };
}

/** One for each question that they are asked, also by an extra. Its value is null until it is given. */
export function questionAnswersOf(
  order: OrderSnapshot,
  participant: Participant | undefined,
  level: InputField['level'],
): object {
  const given = byId(participant ? answersOf(participant) : []);
  const asked = participant ? questionsFor(order, participant) : [];
  return {
    questionAnswers: asked
      .filter((it) => it.level === level)
      .map((it) => ({
        questionId: it.id,
        question: questionOf(it),
        value: given.get(it.id)?.value ?? null,
      })),
  };
}
