import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { paxTypeNames } from '../../domain/catalog/pax-type-names.ts';
import { tripById } from '../../domain/catalog/trip-view.ts';
import type { InputField } from '../../domain/catalog/variant-terms.ts';
import { lacksAnswers, unansweredBy } from '../../domain/orders/answers.ts';
import { isVoid } from '../../domain/orders/status.ts';
import { participantChanges, updateParticipant } from '../../domain/orders/update-participant.ts';
import {
  OPTIONAL_FIELDS,
  type ParticipantField,
  requiredFieldsOf,
} from '../../domain/workspaces/required-fields.ts';
import type { Participant } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { field, readForm, seeOther } from './forms.ts';
import { factRows, type Markup, notice } from './layout.ts';
import { type OrderVisit, orderPage, visitOrder } from './order-frame.ts';
import { countryChoices, INPUTS, writeDetail } from './participant-fields.ts';
import { answeredFacts, answersTyped, fieldFor } from './participant-questions.ts';

/** A form that was refused in part. Both are keyed by `inputName`. */
interface Refused {
  typed: URLSearchParams;
  errors: Map<string, string>;
}

const inputName = ({ id }: Participant, detail: string): string => `${id}.${detail}`;

function isChangeable({ order, isExpired }: OrderVisit): boolean {
  return !isExpired && !isVoid(order) && order.status !== 'LOCKED';
}

/** The name, and whatever the trip requires today. */
async function detailsAskedFor({ ctx, order }: OrderVisit): Promise<ParticipantField[]> {
  const trip = order.tripId ? await tripById(ctx, order.tripId) : null;
  const { participant } = requiredFieldsOf(ctx.workspace, ...(trip ? [trip] : []));
  return OPTIONAL_FIELDS.participant.filter((it) => it === 'name' || participant[it]);
}

export async function lacksDetails(visit: OrderVisit): Promise<boolean> {
  const asked = isChangeable(visit) ? await detailsAskedFor(visit) : [];
  const isLacking = visit.order.participants.some((person) =>
    asked.some((it) => person[it] === null),
  );
  return isLacking || (isChangeable(visit) && lacksAnswers(visit.order));
}

function openQuestions(visit: OrderVisit, person: Participant): InputField[] {
  return isChangeable(visit) ? unansweredBy(visit.order, person) : [];
}

async function people(visit: OrderVisit, refused?: Refused): Promise<Markup[]> {
  const { ctx, order, words } = visit;
  const [asked, typeName] = await Promise.all([detailsAskedFor(visit), paxTypeNames(ctx)]);
  const countries = asked.includes('passportCountry') ? await countryChoices(words) : undefined;

  function input(person: Participant, detail: ParticipantField): Markup {
    const name = inputName(person, detail);
    const [typed, error] = [refused?.typed.get(name) ?? '', refused?.errors.get(name)];
    const entry =
      detail === 'passportNumber' && typed
        ? { error: error ?? words.passportAgain }
        : { error, value: typed };
    const choices = detail === 'passportCountry' ? countries : undefined;
    return field({ name, label: words[detail], type: INPUTS[detail].type, choices, ...entry });
  }

  function ask(person: Participant, question: InputField): Markup {
    const empty = fieldFor(visit, person, question);
    return field({
      ...empty,
      value: refused?.typed.get(empty.name) ?? '',
      error: refused?.errors.get(empty.name),
    });
  }

  return order.participants.map((person, index) => {
    const questions = openQuestions(visit, person);
    const open = isChangeable(visit) ? asked.filter((it) => person[it] === null) : [];
    const known = asked
      .filter((it) => !open.includes(it))
      .map((it) => ({
        label: words[it],
        value: person[it] ? writeDetail(it, person[it]) : words.notGiven,
      }))
      .concat(answeredFacts(visit, person, questions));
    return html`<section><fieldset><legend>${words.participant} ${index + 1}
        <small>${typeName(person.type)}</small></legend>
      ${known.length > 0 && factRows(known)}${open.map((it) => input(person, it))}
      ${questions.map((it) => ask(person, it))}
    </fieldset></section>`;
  });
}

export async function showParticipants(
  c: HttpContext,
  visit: OrderVisit,
  refused?: Refused,
): Promise<Response> {
  const { orderUrl, words } = visit;
  const news = refused
    ? notice('bad', isChangeable(visit) ? words.notSaved : words.tooLate)
    : c.req.query('done') === 'saved' && notice('good', words.saved);
  const list = await people(visit, refused);
  const isAsking = visit.order.participants.some((it) => openQuestions(visit, it).length > 0);
  // The browser's own checks would speak its language, and not the page's.
  const body =
    isAsking || (await lacksDetails(visit))
      ? html`<p>${words.participantsHelp}</p>
      <form method="post" action="${orderUrl}/participants" novalidate>${list}
        <div class="actions"><button>${words.save}</button></div></form>`
      : html`${isChangeable(visit) && html`<p>${words.participantsComplete}</p>`}${list}`;
  const status = refused ? 422 : 200;
  return orderPage(c, visit, { tab: 'participants', status }, html`${news}${body}`);
}

/** Saves all that was typed for this person, or none of it. Returns the errors by input. */
async function save(
  visit: OrderVisit,
  person: Participant,
  asked: ParticipantField[],
  typed: URLSearchParams,
): Promise<[name: string, error: string][]> {
  const { ctx, words } = visit;
  const { answers: inputFields, errors } = answersTyped(visit, person, typed);
  const given = asked.flatMap((detail) => {
    const value = typed.get(inputName(person, detail))?.trim();
    return value && person[detail] === null ? [[detail, value] as const] : [];
  });
  const wrong = given.filter(
    ([it, value]) => !participantChanges.shape[it].safeParse(value).success,
  );
  for (const [it] of wrong) errors.push([inputName(person, it), words[INPUTS[it].fault]]);
  if (errors.length > 0 || given.length + inputFields.length === 0) return errors;
  try {
    await updateParticipant(
      ctx,
      person.id,
      { ...Object.fromEntries(given), inputFields },
      { onlyMissing: true },
    );
    return [];
  } catch (error) {
    if (hasCode(error, 'INVALID_STATUS')) return [[person.id, words.tooLate]];
    if (!hasCode(error, 'INVALID_INPUT') || error.details.field !== 'dateOfBirth') throw error;
    return [[inputName(person, 'dateOfBirth'), words.badAge]];
  }
}

export async function saveParticipants(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl } = visit;
  const refused: Refused = { typed: await readForm(c), errors: new Map() };
  if (!isChangeable(visit)) return showParticipants(c, visit, refused);
  const asked = await detailsAskedFor(visit);
  for (const person of order.participants) {
    for (const [name, error] of await save(visit, person, asked, refused.typed)) {
      refused.errors.set(name, error);
    }
  }
  if (refused.errors.size === 0) return seeOther(`${orderUrl}/participants?done=saved`);
  return showParticipants(c, (await visitOrder(ctx, order.publicToken)) ?? visit, refused);
}
