// Tells a request's trace what was run, and how it failed.
import type { IncomingMessage } from 'node:http';
import {
  type DocumentNode,
  type ExecutionResult,
  type GraphQLError,
  getOperationAST,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import { isAsyncIterable, mapAsyncIterator, type Plugin } from 'graphql-yoga';
import { type Trace, traceOf } from '../../http/trace.ts';
import { presentError } from './errors.ts';

type Exchange = { req: IncomingMessage };

const FAULTS: unknown[] = ['INTERNAL_ERROR', 'UNAVAILABLE'];

/** The document has been validated, so these are the schema's names and none of the caller's. */
function rootFieldsOf(document: DocumentNode, operationName?: string): string[] {
  const fields: string[] = [];
  const sets = new Set<SelectionSetNode | undefined>();
  sets.add(getOperationAST(document, operationName)?.selectionSet);
  for (const set of sets) {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.INLINE_FRAGMENT) sets.add(node.selectionSet);
      else if (node.kind === Kind.FRAGMENT_SPREAD) sets.add(fragmentIn(document, node.name.value));
      else if (!fields.includes(node.name.value)) fields.push(node.name.value);
    }
  }
  return fields;
}

function fragmentIn({ definitions }: DocumentNode, name: string): SelectionSetNode | undefined {
  for (const it of definitions)
    if (it.kind === Kind.FRAGMENT_DEFINITION && it.name.value === name) return it.selectionSet;
  return undefined;
}

const causes = new WeakMap<GraphQLError, unknown>();

/** Yoga masks an error with no word of its request, so a fault is logged later, by `tracing`. */
export function maskError(error: unknown): GraphQLError {
  const masked = presentError(error);
  if (FAULTS.includes(masked.extensions.code)) causes.set(masked, error);
  return masked;
}

function explained(result: ExecutionResult, trace: Trace): ExecutionResult {
  if (!result.errors) return result;
  const errors = result.errors.map((it) =>
    causes.has(it) ? presentError(causes.get(it), trace) : it,
  );
  const codes = errors.map(({ extensions }) => extensions?.code);
  trace.code = String(codes.find((it) => FAULTS.includes(it)) ?? codes[0] ?? 'INVALID_INPUT');
  return { ...result, errors };
}

function noteFields({
  args,
}: {
  args: { contextValue: Exchange; document: DocumentNode; operationName?: string };
}): void {
  traceOf(args.contextValue.req).fields = rootFieldsOf(args.document, args.operationName);
}

export const tracing: Plugin<Exchange, Exchange> = {
  onExecute: noteFields,
  onSubscribe: noteFields,
  onResultProcess({ result, setResult, serverContext }) {
    const trace = traceOf(serverContext.req);
    if (isAsyncIterable(result)) setResult(mapAsyncIterator(result, (it) => explained(it, trace)));
    else if (!Array.isArray(result)) setResult(explained(result, trace));
  },
};
