import { type FragmentDefinitionNode, Kind, type SelectionNode } from 'graphql';

/** Of selections with their fragments written out. */
export interface SelectionSize {
  fields: number;
  aliases: number;
  depth: number;
  /** Whether it has an alias inside introspection, or on `__schema`. */
  repeatsSchema: boolean;
}

const NOTHING: SelectionSize = { fields: 0, aliases: 0, depth: 0, repeatsSchema: false };
const ENDLESS: SelectionSize = { ...NOTHING, depth: Infinity };

/**
 * Returns the function that measures selections. It reads each fragment once, however often that
 * is spread. One that spreads itself is endlessly deep, and an unknown one is empty.
 */
export function measurerWith(
  fragmentNamed: (name: string) => FragmentDefinitionNode | undefined,
): (selections?: readonly SelectionNode[]) => SelectionSize {
  const known = new Map<string, SelectionSize>();

  function ofFragment(name: string): SelectionSize {
    if (!known.has(name)) {
      known.set(name, ENDLESS);
      known.set(name, ofAll(fragmentNamed(name)?.selectionSet.selections));
    }
    return known.get(name) ?? NOTHING;
  }

  function ofOne(node: SelectionNode): SelectionSize {
    const isSpread = node.kind === Kind.FRAGMENT_SPREAD;
    const inner = isSpread ? ofFragment(node.name.value) : ofAll(node.selectionSet?.selections);
    if (node.kind !== Kind.FIELD) return inner;
    const aliases = inner.aliases + (node.alias ? 1 : 0);
    const { value: name } = node.name;
    const repeats =
      (name === '__schema' && aliases > 0) || (name === '__type' && inner.aliases > 0);
    return {
      fields: inner.fields + 1,
      aliases,
      depth: inner.depth + 1,
      repeatsSchema: inner.repeatsSchema || repeats,
    };
  }

  function ofAll(selections: readonly SelectionNode[] = []): SelectionSize {
    return selections.map(ofOne).reduce(
      (all, one) => ({
        fields: all.fields + one.fields,
        aliases: all.aliases + one.aliases,
        depth: Math.max(all.depth, one.depth),
        repeatsSchema: all.repeatsSchema || one.repeatsSchema,
      }),
      NOTHING,
    );
  }

  return ofAll;
}
