// Every new or changed order passes through this table, from the top.

import { z } from 'zod';
import { WaypostError } from '../../../platform/errors.ts';
import { list } from '../../../platform/input.ts';
import {
  whyCalledOff,
  whyDeparted,
  whyOffSale,
  whyPastCutOff,
  whyStaffOnly,
} from '../../catalog/schedule.ts';
import type { EventData } from '../../events/emit.ts';
import type { OrderPlan } from '../plan.ts';
import { hasTrip } from '../plan.ts';
import { closedBy, room, waitingList } from './departure-rules.ts';
import { accompanied, partyLimits, quantities } from './limit-rules.ts';
import { ages, answers, details, mainProducts, partySize, productChoices } from './party-rules.ts';
import { pickupChosen, pickupInTime } from './pickup-rules.ts';
import { deposit, minimumPrice, notDearer, pass, promoCode, total } from './price-rules.ts';
import type { Circumstances, RuleCheck } from './rule.ts';

interface Rule {
  /** Buyers are bound by all. Staff are bound, may override it on record, or are free of it. */
  staff: 'bound' | 'mayOverride' | 'free';
  description: string;
  check: RuleCheck<OrderPlan>;
}

/** Most rules have nothing to say of an order with no trip. */
function rule(staff: Rule['staff'], description: string, check: RuleCheck): Rule {
  return { staff, description, check: (plan, facts) => (hasTrip(plan) ? check(plan, facts) : []) };
}

export const ORDER_RULES = {
  DEPARTURE_RUNS: rule('bound', 'The departure is not called off.', closedBy(whyCalledOff)),
  ON_SALE: rule('mayOverride', 'The departure and its trip are on sale.', closedBy(whyOffSale)),
  PUBLIC_TRIP: rule('free', 'The trip is not one that only staff sell.', closedBy(whyStaffOnly)),
  NOT_DEPARTED: rule('mayOverride', 'The departure has not left.', closedBy(whyDeparted)),
  CUT_OFF: rule('mayOverride', 'Booking has not closed.', closedBy(whyPastCutOff)),
  PARTY_SIZE: rule('bound', 'Someone takes a place, and at most 500 travel.', partySize),
  PARTY_LIMITS: rule('mayOverride', 'The party is of a size that the trip takes.', partyLimits),
  ACCOMPANIED: rule('mayOverride', 'A child has an adult, where the trip asks that.', accompanied),
  QUANTITY: rule('mayOverride', 'No extra is there more often than it may be.', quantities),
  MAIN_PRODUCT: rule('bound', 'Everyone who takes a place has a main product.', mainProducts),
  PRODUCT_CHOICES: rule('mayOverride', 'Each has what the product groups ask.', productChoices),
  ANSWERS: rule('bound', 'The answers that are given fit their questions.', answers),
  REQUIRED_DETAILS: rule('mayOverride', 'Required details and answers are given.', details),
  PICKUP_CHOSEN: rule('mayOverride', 'A required pick-up is chosen when it is due.', pickupChosen),
  PICKUP_IN_TIME: rule(
    'free',
    'A pick-up has not left, nor changes past its cut-off.',
    pickupInTime,
  ),
  AGES: rule('mayOverride', "Dates of birth fit the pax types' ages.", ages),
  DEPOSIT: rule('bound', 'A deposit is chosen only where one is on offer.', deposit),
  PROMO_CODE: rule('mayOverride', 'The promo code is for this trip and day.', promoCode),
  PASS: rule('mayOverride', 'The pass is good for this trip, day and party.', pass),
  NOT_DEARER: rule('free', 'A buyer moves to nothing dearer than was agreed.', notDearer),
  MINIMUM_PRICE: rule('free', 'A partner sells for no less than the minimum.', minimumPrice),
  TOTAL: { staff: 'bound', description: 'No total or fee is below zero.', check: total },
  ROOM: rule('bound', 'Departure, products, pools, seats and resources have room.', room),
  WAITING_LIST: rule('mayOverride', 'Those who wait get freed places first.', waitingList),
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof ORDER_RULES;

export const ruleName = z.enum(Object.keys(ORDER_RULES) as RuleName[]).meta({
  title: 'OrderRule',
  description: 'A rule that every new or changed order passes. `orderRules` tells what each asks.',
});

export const overrideList = list(
  ruleName.refine((it) => ORDER_RULES[it].staff !== 'bound', 'cannot be overridden.'),
).describe('For staff: rules to break, on record.');

export interface BrokenRule {
  rule: RuleName;
  error: WaypostError;
  mayOverride: boolean;
  isOverridden: boolean;
}

/** The first new problem of each rule that applies. */
export function brokenRules(plan: OrderPlan, facts: Circumstances): BrokenRule[] {
  const { workspace, now, channel, before } = facts;
  return (Object.entries(ORDER_RULES) as [RuleName, Rule][]).flatMap(([name, { staff, check }]) => {
    if (channel.waives?.includes(name) || (channel.byStaff && staff === 'free')) return [];
    const problems = check(plan, facts);
    const earlier = before && problems.length > 0 ? check(before, { workspace, now, channel }) : [];
    const old = new Set(earlier.flatMap(({ about = [] }) => about));
    const problem = problems.find(({ about }) => !about?.every((it) => old.has(it)));
    if (!problem) return [];
    problem.error.details.rule = name;
    const mayOverride = staff === 'mayOverride';
    const isOverridden = mayOverride && (channel.overrides?.includes(name) ?? false);
    return { rule: name, error: problem.error, mayOverride, isOverridden };
  });
}

/** Throws for the first that is not overridden. Returns what events should tell of the others. */
export function enforce(broken: readonly BrokenRule[]): EventData {
  const binding = broken.find(({ isOverridden }) => !isOverridden);
  if (binding) throw binding.error;
  return broken.length > 0 ? { overridden: broken.map((it) => it.rule) } : {};
}

export function breaksRule(error: unknown): error is WaypostError {
  return error instanceof WaypostError && error.details.rule !== undefined;
}
