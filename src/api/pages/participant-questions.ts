// How a participant's questions are asked, and how their answers are shown.

import type { InputField } from '../../domain/catalog/variant-terms.ts';
import type { Answer } from '../../domain/orders/answers.ts';
import {
  answersOf,
  fitsQuestion,
  questionsFor,
  unansweredBy,
} from '../../domain/orders/answers.ts';
import type { Fact } from '../../messaging/templates/order-facts.ts';
import type { Participant } from '../../platform/database/client.ts';
import { byId } from '../../platform/lists.ts';
import type { Field } from './forms.ts';
import type { OrderVisit } from './order-frame.ts';
import type { PageWords } from './page-words.ts';

/** A field's id is any text, which an input's name and id cannot be. */
export function nameOfAnswer({ id }: Participant, question: InputField): string {
  return `${id}.answer.${encodeURIComponent(question.id)}`;
}

function choicesOf(words: PageWords, { dataType, values }: InputField): Field['choices'] {
  if (dataType === 'BOOLEAN')
    return [
      ['true', words.yes],
      ['false', words.no],
    ];
  const isListed = (dataType === 'ENUM' || dataType === 'LOCATION') && values.length > 0;
  return isListed ? values.map((it) => [it, it]) : undefined;
}

export function fieldFor(words: PageWords, person: Participant, question: InputField): Field {
  const label = question.required ? question.name : `${question.name} (${words.optional})`;
  return { name: nameOfAnswer(person, question), label, choices: choicesOf(words, question) };
}

/** An order's code and address find its page, so that never shows an answer: it may be about health. */
export function answeredFacts(
  { order, words }: OrderVisit,
  person: Participant,
  open: InputField[],
): Fact[] {
  const given = byId(answersOf(person));
  return questionsFor(order, person)
    .filter(({ id }) => !open.some((it) => it.id === id))
    .map(({ id, name }) => ({ label: name, value: given.has(id) ? '••••' : words.notGiven }));
}

function faultOf(words: PageWords, question: InputField): string {
  const { dataType, min, max } = question;
  if (choicesOf(words, question)) return words.badChoice;
  if (dataType !== 'INTEGER') return words.badLength(`${min || 1}–${Math.min(max ?? 1000, 1000)}`);
  if (min === undefined) return words.badNumber(max === undefined ? '' : `≤ ${max}`);
  return words.badNumber(max === undefined ? `≥ ${min}` : `${min}–${max}`);
}

/** What was typed for the questions that are still open, and the errors by input. */
export function answersTyped(
  { order, words }: OrderVisit,
  person: Participant,
  typed: URLSearchParams,
): { answers: Answer[]; errors: [name: string, error: string][] } {
  const given = unansweredBy(order, person).flatMap((question) => {
    const value = typed.get(nameOfAnswer(person, question))?.trim();
    return value ? { question, value } : [];
  });
  return {
    answers: given.map(({ question, value }) => ({ id: question.id, value })),
    errors: given
      .filter(({ question, value }) => !fitsQuestion(question, value))
      .map(({ question }) => [nameOfAnswer(person, question), faultOf(words, question)]),
  };
}
