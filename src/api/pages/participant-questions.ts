// How a participant's questions are asked, and how their answers are shown.

import type { InputField } from '../../domain/catalog/variant-terms.ts';
import { questionAsRead } from '../../domain/catalog/variant-terms.ts';
import type { Answer } from '../../domain/orders/answers.ts';
import {
  answersOf,
  fitsQuestion,
  questionsFor,
  unansweredBy,
} from '../../domain/orders/answers.ts';
import type { Fact } from '../../messaging/templates/order-facts.ts';
import type { Participant } from '../../platform/database/client.ts';
import type { Words } from '../../platform/languages/words.ts';
import { byId } from '../../platform/lists.ts';
import type { Field } from './forms.ts';
import type { OrderVisit } from './order-frame.ts';

/** A field's id is any text, which an input's name and id cannot be. */
export function nameOfAnswer({ id }: Participant, question: InputField): string {
  return `${id}.answer.${encodeURIComponent(question.id)}`;
}

function choicesOf(
  words: Words<'pages'>,
  { dataType, values }: InputField,
  labels = values,
): Field['choices'] {
  if (dataType === 'BOOLEAN')
    return [
      ['true', words.yes],
      ['false', words.no],
    ];
  const isListed = (dataType === 'ENUM' || dataType === 'LOCATION') && values.length > 0;
  return isListed ? values.map((it, at) => [it, labels[at] ?? it]) : undefined;
}

export function fieldFor(
  { ctx, words }: OrderVisit,
  person: Participant,
  question: InputField,
): Field {
  const { name, labels } = questionAsRead(ctx, question);
  const label = question.required ? name : `${name} (${words.optional})`;
  return {
    name: nameOfAnswer(person, question),
    label,
    choices: choicesOf(words, question, labels),
  };
}

/** An order's code and address find its page, so that never shows an answer: it may be about health. */
export function answeredFacts(
  { ctx, order, words }: OrderVisit,
  person: Participant,
  open: InputField[],
): Fact[] {
  const given = byId(answersOf(person));
  return questionsFor(order, person)
    .filter(({ id }) => !open.some((it) => it.id === id))
    .map((it) => ({
      label: questionAsRead(ctx, it).name,
      value: given.has(it.id) ? '••••' : words.notGiven,
    }));
}

function faultOf(words: Words<'pages'>, question: InputField): string {
  const { dataType, min, max } = question;
  if (choicesOf(words, question)) return words.badChoice;
  if (dataType !== 'INTEGER') return words.badLength(`${min || 1}–${Math.min(max ?? 1000, 1000)}`);
  if (min === undefined) return max === undefined ? words.badNumber : words.badRange(`≤ ${max}`);
  return words.badRange(max === undefined ? `≥ ${min}` : `${min}–${max}`);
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
