// What a query costs depends on the lengths of its lists, so it is counted while it runs. Past the
// limit whatever can be is empty or null, which ends the work, and the answer is an error.
import SchemaBuilder, {
  BasePlugin,
  type PothosOutputFieldConfig,
  type SchemaTypes,
} from '@pothos/core';
import {
  type ExecutionArgs,
  type ExecutionResult,
  type FieldNode,
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  getOperationAST,
} from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import { measurerWith } from './selection-size.ts';

const MAX_COST = 200_000;
const CHARACTERS_A_POINT = 250;
const COST_OF = { waiting: 4, failing: 100 };

declare global {
  export namespace PothosSchemaTypes {
    export interface Plugins<Types extends SchemaTypes> {
      cost: CostPlugin<Types>;
    }
  }
}

export interface Metered {
  cost: { spent: number };
}

const entryCosts = new WeakMap<FieldNode, number>();

/** One for the entry, and one for each field that is selected under it. */
function entryCost({ fieldNodes, fragments }: GraphQLResolveInfo): number {
  return fieldNodes.reduce((total, node) => {
    if (!entryCosts.has(node))
      entryCosts.set(node, measurerWith((name) => fragments[name])([node]).fields);
    return total + (entryCosts.get(node) ?? 0);
  }, 0);
}

const isSpent = ({ cost }: Metered): boolean => cost.spent > MAX_COST;

function charged(value: unknown, ctx: Metered, info: GraphQLResolveInfo): unknown {
  if (Array.isArray(value)) ctx.cost.spent += value.length * entryCost(info);
  else if (typeof value === 'string')
    ctx.cost.spent += Math.floor(value.length / CHARACTERS_A_POINT);
  else return value;
  return isSpent(ctx) ? value.slice(0, 0) : value;
}

function chargedFailure(error: unknown, ctx: Metered, blank: unknown): unknown {
  ctx.cost.spent += COST_OF.failing;
  if (isSpent(ctx) && blank !== undefined) return blank;
  throw error;
}

type Resolver<Types extends SchemaTypes> = GraphQLFieldResolver<unknown, Types['Context'], object>;

export class CostPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override wrapResolve(
    resolve: Resolver<Types>,
    { type, parentType }: PothosOutputFieldConfig<Types>,
  ): Resolver<Types> {
    const canBeSkipped = parentType !== 'Mutation';
    const empty = type.kind === 'List' ? [] : undefined;
    const blank = type.nullable ? null : empty;
    return (parent, args, context, info) => {
      const ctx = context as Metered;
      if (isSpent(ctx) && canBeSkipped && blank !== undefined) return blank;
      try {
        const value = resolve(parent, args, context, info) as Promise<unknown> | null | undefined;
        if (typeof value?.then !== 'function') return charged(value, ctx, info);
        ctx.cost.spent += COST_OF.waiting;
        return value.then(
          (it) => charged(it, ctx, info),
          (error) => chargedFailure(error, ctx, blank),
        );
      } catch (error) {
        return chargedFailure(error, ctx, blank);
      }
    };
  }
}

SchemaBuilder.registerPlugin('cost', CostPlugin);

/** Each event of a subscription counts by itself. */
function settle(
  {
    contextValue: ctx,
    document,
    operationName,
  }: Omit<ExecutionArgs, 'contextValue'> & { contextValue: Metered },
  setResult: (result: ExecutionResult) => void,
): void {
  const isOver = isSpent(ctx);
  ctx.cost.spent = 0;
  if (!isOver) return;
  const hasChanged = getOperationAST(document, operationName)?.operation === 'mutation';
  const message =
    `A query may cost at most ${MAX_COST}, about one for each field of its answer. ` +
    (hasChanged ? 'The mutation has run, and only its answer is withheld. ' : '') +
    'Ask for fewer entries, days or fields.';
  const extensions = { code: 'TOO_LARGE', limit: 'cost' };
  setResult({ data: null, errors: [new GraphQLError(message, { extensions })] });
}

export const costLimit: Plugin<Metered> = {
  onExecute: ({ args }) => ({ onExecuteDone: ({ setResult }) => settle(args, setResult) }),
  onSubscribe: ({ args }) => ({
    onSubscribeResult: ({ result }) =>
      isAsyncIterable(result) ? { onNext: ({ setResult }) => settle(args, setResult) } : undefined,
  }),
};
