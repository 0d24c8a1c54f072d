import { invalid } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';
import { COMPARISONS, isNumeric, type MatchMode } from './comparisons.ts';
import { type Filter, type Rule, rulesIn } from './filter.ts';

const MAX_DEPTH = 10;
const MAX_RULES = 200;

const TARGETS = {
  value: ['text, a number, a boolean or null', (it) => it === null || /^[snb]/.test(typeof it)],
  number: ['a number', isNumeric],
  boolean: ['true or false', (it) => typeof it === 'boolean'],
  text: ['text', (it) => typeof it === 'string'],
  list: ['a list', Array.isArray],
} satisfies Record<string, [string, (target: unknown) => boolean]>;

/** The keys that a filter may read. One that ends in a full stop allows whatever is below it. */
export type Keys = readonly string[];

function parseRule(rule: unknown, keys: Keys, at: string): Rule {
  if (!isRecord(rule)) throw invalid(at, 'must have input_key, match_mode and target_value.');
  const { input_key, match_mode, target_value } = rule;
  const isKnown = (key: string): boolean =>
    keys.some((known) => (known.endsWith('.') ? key.startsWith(known) : key === known));
  if (typeof input_key !== 'string' || !isKnown(input_key)) {
    throw invalid(
      `${at}.input_key`,
      `must be one of ${keys.join(', ').replace(/\.(,|$)/g, '.*$1')}.`,
    );
  }
  if (typeof match_mode !== 'string' || !Object.hasOwn(COMPARISONS, match_mode)) {
    throw invalid(`${at}.match_mode`, `must be one of ${Object.keys(COMPARISONS).join(', ')}.`);
  }
  const [wanted, fits] = TARGETS[COMPARISONS[match_mode as MatchMode].target];
  if (!fits(target_value))
    throw invalid(`${at}.target_value`, `must be ${wanted} for ${match_mode}.`);
  return { input_key, match_mode: match_mode as MatchMode, target_value };
}

function parseGroup(group: unknown, keys: Keys, at: string, depth: number): Filter {
  if (depth > MAX_DEPTH) throw invalid(at, `may be nested at most ${MAX_DEPTH} deep.`);
  if (!isRecord(group) || !Array.isArray(group.items))
    throw invalid(at, 'must have a mode and a list of items.');
  if (group.mode !== 'And' && group.mode !== 'Or')
    throw invalid(`${at}.mode`, 'must be And or Or.');
  const items = group.items.map((item: unknown, index) => {
    const here = `${at}.items[${index}]`;
    if (isRecord(item) && 'Rule' in item)
      return { Rule: parseRule(item.Rule, keys, `${here}.Rule`) };
    // A nested filter may stand bare, or under one key of any name, as a rule does.
    const [only, ...others] = isRecord(item) ? Object.values(item) : [];
    return parseGroup(isRecord(only) && others.length === 0 ? only : item, keys, here, depth + 1);
  });
  return { mode: group.mode, items };
}

export function parseFilter(input: unknown, keys: Keys, at: string): Filter {
  const filter = parseGroup(input, keys, at, 1);
  if (rulesIn(filter).length > MAX_RULES) throw invalid(at, `may have at most ${MAX_RULES} rules.`);
  return filter;
}
