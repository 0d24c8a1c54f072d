// These hold before validation, which takes quadratic time in a document's fields.
import {
  type DocumentNode,
  type FragmentDefinitionNode,
  Kind,
  Lexer,
  parse,
  type SelectionNode,
  Source,
  TokenKind,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { tooLarge } from '../../../platform/errors.ts';
import { measurerWith } from './selection-size.ts';

const MAX = {
  tokens: 15_000,
  brackets: 64,
  fragmentUses: 500,
  definitions: 100,
  depth: 20,
  aliases: 100,
  fields: 1000,
  repeats: 50,
};

/** Each error looks for its line from the start, so those of a longer document name none. */
const MAX_LOCATED = { characters: 20_000, lines: 500 };

const NESTING: Partial<Record<TokenKind, number>> = {
  [TokenKind.BRACE_L]: 1,
  [TokenKind.BRACKET_L]: 1,
  [TokenKind.BRACE_R]: -1,
  [TokenKind.BRACKET_R]: -1,
};

type Fragments = Map<string, FragmentDefinitionNode>;

const tooDeep = (): Error => tooLarge('depth', `A query may be at most ${MAX.depth} fields deep.`);

/** Brackets and fragments are read by recursion, so the lexer counts first. Returns the lines. */
function checkTokens(source: Source): number {
  const lexer = new Lexer(source);
  for (let count = 1, open = 0, spreads = 0; lexer.advance().kind !== TokenKind.EOF; count++) {
    open += NESTING[lexer.token.kind] ?? 0;
    if (open > MAX.brackets) throw tooDeep();
    if (lexer.token.kind === TokenKind.SPREAD && ++spreads > MAX.fragmentUses)
      throw tooLarge(
        'fragments',
        `A document may use fragments ${MAX.fragmentUses} times at most.`,
      );
    if (count > MAX.tokens) {
      const rule = `A document may have at most ${MAX.tokens} tokens.`;
      throw tooLarge('tokens', `${rule} Pass long input as variables.`);
    }
  }
  return lexer.line;
}

/** Validation compares a field with each other one that has the same place in the answer. */
function checkRepeats(selections: readonly SelectionNode[], fragments: Fragments): void {
  const counts = new Map<string, number>();
  const spread = new Set<string>();
  function count(node: SelectionNode, parent: string): void {
    const path = node.kind === Kind.FIELD ? `${parent}.${(node.alias ?? node.name).value}` : parent;
    if (node.kind === Kind.FIELD) counts.set(path, (counts.get(path) ?? 0) + 1);
    if (Number(counts.get(path)) > MAX.repeats)
      throw tooLarge('repeats', `A query may ask for one field at most ${MAX.repeats} times.`);
    if (node.kind !== Kind.FRAGMENT_SPREAD) {
      for (const inner of node.selectionSet?.selections ?? []) count(inner, path);
    } else if (!spread.has(`${path} ${node.name.value}`)) {
      spread.add(`${path} ${node.name.value}`);
      for (const inner of fragments.get(node.name.value)?.selectionSet.selections ?? [])
        count(inner, path);
    }
  }
  for (const node of selections) count(node, '');
}

function checkSelections({ definitions }: DocumentNode): void {
  if (definitions.length > MAX.definitions) {
    const rule = `A document may have at most ${MAX.definitions} operations and fragments.`;
    throw tooLarge('definitions', rule);
  }
  const named = definitions.filter((it) => it.kind === Kind.FRAGMENT_DEFINITION);
  const fragments = new Map(named.map((it) => [it.name.value, it]));
  const measure = measurerWith((name) => fragments.get(name));
  // A fragment that no operation spreads is validated all the same.
  for (const definition of definitions) {
    if (!('selectionSet' in definition)) continue;
    const { selections } = definition.selectionSet;
    const { depth, aliases, fields, repeatsSchema } = measure(selections);
    if (depth > MAX.depth) throw tooDeep();
    if (aliases > MAX.aliases)
      throw tooLarge('aliases', `A query may have at most ${MAX.aliases} aliases.`);
    if (repeatsSchema) throw tooLarge('aliases', 'Introspection may have aliases only on __type.');
    if (fields > MAX.fields) {
      const rule = `A query may select at most ${MAX.fields} fields`;
      throw tooLarge('fields', `${rule}, with its fragments written out.`);
    }
    checkRepeats(selections, fragments);
  }
}

function parseWithinLimits(text: string | Source): DocumentNode {
  const source = typeof text === 'string' ? new Source(text) : text;
  const lines = checkTokens(source);
  const noLocation = source.body.length > MAX_LOCATED.characters || lines > MAX_LOCATED.lines;
  const document = parse(source, { noLocation });
  checkSelections(document);
  return document;
}

export const documentLimits: Plugin = {
  onParse: ({ setParseFn }) => setParseFn(parseWithinLimits),
};

/** Yoga's own caches count documents, and a thousand long ones would fill the memory. */
export function documentCache<V extends object>(): LRUCache<string, V> {
  return new LRUCache({ maxSize: 400_000, sizeCalculation: (_, text) => text.length + 100 });
}
