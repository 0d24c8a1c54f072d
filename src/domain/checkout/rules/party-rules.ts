// Who travels, with which products and details.

import { dayIn } from '../../../platform/calendar.ts';
import type { Participant } from '../../../platform/database/client.ts';
import { invalid, WaypostError } from '../../../platform/errors.ts';
import { byId, unique } from '../../../platform/lists.ts';
import type { ProductView } from '../../catalog/trip-view.ts';
import { active, isMainProduct } from '../../catalog/trip-view.ts';
import { answersOf, checkAnswers, missingAnswersOf, questionsFor } from '../../orders/answers.ts';
import { contactOf } from '../../orders/order-snapshot.ts';
import { whyWrongAge } from '../../orders/participants.ts';
import { resaleOf } from '../../orders/resale.ts';
import type { Traveller } from '../../pricing/party.ts';
import { placeTakers } from '../../pricing/party.ts';
import { MAX_PARTICIPANTS } from '../../pricing/selection.ts';
import { OPTIONAL_FIELDS, requiredFieldsOf } from '../../workspaces/required-fields.ts';
import type { TripPlan } from '../plan.ts';
import { productLinesOf, travellersIn } from '../plan.ts';
import type { Breach, RuleCheck } from './rule.ts';

type Member = Traveller & { participant: Participant; label: string; at: string };

function membersOf(plan: TripPlan): Member[] {
  return travellersIn(plan).map((traveller) => {
    const { index, type } = traveller;
    const participant = plan.participants[index] as Participant;
    const at = plan.fields.participants?.[participant.id] ?? `participants[${index}].`;
    return { ...traveller, participant, at, label: `traveller ${index} (${type.code})` };
  });
}

/** Those who take a place, each with their products. */
function buyersIn(plan: TripPlan): (Member & { products: ProductView[] })[] {
  const lines = productLinesOf(plan);
  return membersOf(plan)
    .filter(({ type }) => type.takesPlace)
    .map((member) => {
      const own = lines.filter(({ participantIds }) =>
        participantIds.includes(member.participant.id),
      );
      return { ...member, products: unique(own.map(({ product }) => product)) };
    });
}

export const partySize: RuleCheck = (plan) => {
  const { party } = plan.fields;
  if (plan.participants.length > MAX_PARTICIPANTS)
    return [{ error: invalid(party, `may have at most ${MAX_PARTICIPANTS} travellers.`) }];
  if (placeTakers(travellersIn(plan)).length > 0) return [];
  const problem = 'would leave nobody on the order who takes a place. Cancel it instead.';
  return [{ error: invalid(party, problem), about: ['nobody'] }];
};

export const mainProducts: RuleCheck = (plan) => {
  const { trip } = plan.departure;
  return buyersIn(plan).flatMap(({ products, participant, label }) => {
    if (products.some((it) => isMainProduct(trip, it))) return [];
    const required = active(trip.groups).find(({ minChoices }) => minChoices > 0);
    let problem = `has only extras for ${label}, who needs one of the trip's main products.`;
    if (required)
      problem = `must have at least ${required.minChoices} of "${required.name}" for ${label}.`;
    if (products.length === 0) problem = `has no product for ${label}.`;
    const about = [`${plan.departure.id} ${participant.id}`];
    return { error: invalid(plan.fields.lines, problem), about };
  });
};

export const productChoices: RuleCheck = (plan) => {
  const groups = active(plan.departure.trip.groups);
  return (groups.length > 0 ? buyersIn(plan) : []).flatMap(({ products, participant, label }) =>
    groups.flatMap(({ id, name, minChoices, maxChoices }) => {
      const count = products.filter(({ groupId }) => groupId === id).length;
      const excess = Math.max(minChoices - count, count - (maxChoices ?? count));
      if (excess <= 0) return [];
      const bound =
        count < minChoices ? `must have at least ${minChoices}` : `may have at most ${maxChoices}`;
      return {
        error: invalid(plan.fields.lines, `${bound} of "${name}" for ${label}.`),
        about: Array.from({ length: excess }, (_, n) => `${participant.id} ${id} ${bound} ${n}`),
      };
    }),
  );
};

function wrongAnswers(plan: TripPlan, { participant, at }: Member): Breach[] {
  try {
    checkAnswers(questionsFor(plan, participant), answersOf(participant), `${at}inputFields`);
    return [];
  } catch (error) {
    if (!(error instanceof WaypostError)) throw error;
    return [{ error }];
  }
}

/** Those of newcomers. An answer that is stored may outlast its question. */
export const answers: RuleCheck = (plan, { before }) => {
  const known = byId(before?.participants ?? []);
  return membersOf(plan)
    .filter(({ participant }) => answersOf(participant).length > 0 && !known.has(participant.id))
    .flatMap((member) => wrongAnswers(plan, member));
};

/** Only a partner that books through GraphQL must answer at once. */
function answerProblems(plan: TripPlan, members: Member[]): Breach[] {
  if (resaleOf(plan.order).sellingPrice === undefined) return [];
  return members.flatMap(({ participant, at }) => {
    const [lacking] = missingAnswersOf(plan, participant);
    if (!lacking) return [];
    const error = invalid(`${at}inputFields`, `needs an answer to "${lacking.id}".`);
    return { error, about: [`${participant.id} answers`] };
  });
}

export const details: RuleCheck = (plan, { workspace, channel }) => {
  const required = requiredFieldsOf(workspace, plan.departure.trip);
  const lacking = (field: string, about: string): Breach => ({
    error: invalid(field, 'is required on this trip.'),
    about: [about],
  });
  const client = contactOf(plan.order);
  const members = membersOf(plan);
  // A partner is the client of its orders, and the operator knows it.
  const ofClient = plan.order.partnerId ? [] : OPTIONAL_FIELDS.client;
  const askable = channel.details ?? OPTIONAL_FIELDS.participant;
  const ofEach = askable.filter((field) => required.participant[field]);
  return [
    ...answerProblems(plan, members),
    ...ofClient
      .filter((field) => required.client[field] && !client[field])
      .map((field) => lacking(`client.${field}`, field)),
    ...members.flatMap(({ participant, at }) =>
      ofEach
        .filter((field) => !participant[field])
        .map((field) => lacking(at + field, `${participant.id} ${field}`)),
    ),
  ];
};

export const ages: RuleCheck = (plan, { workspace, now }) =>
  membersOf(plan).flatMap(({ participant: { id, dateOfBirth }, type, at }) => {
    if (!dateOfBirth) return [];
    const today = dayIn(workspace.timeZone, now);
    const problem = whyWrongAge(type, dateOfBirth, {
      today,
      departingOn: plan.order.startingOn ?? today,
    });
    return problem
      ? { error: invalid(`${at}dateOfBirth`, problem), about: [`${id} ${type.code}`] }
      : [];
  });
