import { type ExecutionResult, type GraphQLError, Kind } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { recordDenial } from '../../../domain/audit/record-denial.ts';
import type { ServerContext } from '../../../domain/context/context.ts';
import { hasCode } from '../../../platform/errors.ts';

const isDenial = ({ originalError, extensions }: GraphQLError): boolean =>
  hasCode(originalError, 'NOT_AUTHORIZED') || extensions.code === 'NOT_AUTHORIZED';

/** The field's own name, since an error's path has the caller's aliases. */
async function recordFirst(
  ctx: ServerContext,
  result: ExecutionResult | AsyncIterable<unknown>,
): Promise<void> {
  const denial = 'errors' in result ? result.errors?.find(isDenial) : undefined;
  if (!denial) return;
  const node = denial.nodes?.[0];
  const operation = node?.kind === Kind.FIELD ? node.name.value : 'graphql';
  await recordDenial(ctx, { code: 'NOT_AUTHORIZED', operation });
}

/** Records one denial for a request, however many of its fields were refused. */
export const auditDenials: Plugin<ServerContext> = {
  onExecute: ({ args }) => ({
    onExecuteDone: ({ result }) => recordFirst(args.contextValue, result),
  }),
  onSubscribe: ({ args }) => ({
    onSubscribeResult: ({ result }) => void recordFirst(args.contextValue, result),
  }),
};
