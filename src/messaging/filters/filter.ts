// An And/Or tree of rules, and what it says of a set of facts.
import { COMPARISONS, type MatchMode } from './comparisons.ts';

export type Rule = { input_key: string; match_mode: MatchMode; target_value: unknown };

export type Filter = { mode: 'And' | 'Or'; items: ({ Rule: Rule } | Filter)[] };

/** Follows a path such as `data.win_amount`, through own properties only. */
export function valueAt(facts: unknown, path: string): unknown {
  return path.split('.').reduce((at, key) => {
    const isThere = typeof at === 'object' && at !== null && Object.hasOwn(at, key);
    return isThere ? (at as Record<string, unknown>)[key] : undefined;
  }, facts);
}

export function ruleHolds({ input_key, match_mode, target_value }: Rule, facts: object): boolean {
  return COMPARISONS[match_mode].holds(valueAt(facts, input_key), target_value);
}

/** A filter with no items lets everything pass. */
export function passes({ mode, items }: Filter, facts: object): boolean {
  const holds = (item: Filter['items'][number]): boolean =>
    'Rule' in item ? ruleHolds(item.Rule, facts) : passes(item, facts);
  return mode === 'And' || items.length === 0 ? items.every(holds) : items.some(holds);
}

export function rulesIn({ items }: Filter): Rule[] {
  return items.flatMap((item) => ('Rule' in item ? [item.Rule] : rulesIn(item)));
}
