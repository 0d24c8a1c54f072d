// How screens read and write.
import {
  keepPreviousData,
  QueryClient,
  type UseQueryResult,
  useQuery,
  useSuspenseQuery,
} from '@tanstack/react-query';
import type { Document, Permission } from './graphql.ts';
import { hasCode, request } from './request.ts';
import { currentUser, may, whenLoggedInAgain } from './session.ts';

export const cache = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: 'always', staleTime: 5000 } },
});

function operationOf({ definitions: [first] }: Document<unknown, never>): {
  name: string;
  variables: string[];
} {
  const declared = first?.kind === 'OperationDefinition' ? first : undefined;
  const variables = declared?.variableDefinitions?.map((it) => it.variable.name.value) ?? [];
  return { name: declared?.name?.value ?? '', variables };
}

/**
 * A variable that is named after a permission is true for those who hold it, so a document leaves
 * out what its reader may not see with `@include(if: $viewClients)`. A request that is refused
 * because the login has run out waits for a new one, and is then made again.
 */
export async function read<Result, Variables>(
  document: Document<Result, Variables>,
  variables?: NoInfer<Variables>,
): Promise<Result> {
  const held = operationOf(document).variables.filter((it) => may(it as Permission));
  const all = { ...Object.fromEntries(held.map((it) => [it, true])), ...variables } as Variables;
  try {
    return await request(document, all);
  } catch (error) {
    if (!hasCode(error, 'NOT_AUTHORIZED', 'INVALID_CREDENTIALS') || (await currentUser()))
      throw error;
    await whenLoggedInAgain();
    return request(document, all);
  }
}

export const refresh = (): Promise<void> => cache.invalidateQueries();

/** A mutation. It ends once the screen shows what it did. */
export async function send<Result, Variables>(
  document: Document<Result, Variables>,
  variables?: NoInfer<Variables>,
): Promise<Result> {
  const result = await read(document, variables);
  await refresh();
  return result;
}

export function queryOf<Result, Variables>(
  document: Document<Result, Variables>,
  variables?: NoInfer<Variables>,
): { queryKey: unknown[]; queryFn(): Promise<Result> } {
  return {
    queryKey: [operationOf(document).name, variables],
    queryFn: () => read(document, variables),
  };
}

/** What a screen cannot be drawn without. The frame around it shows the wait, or the failure. */
export function useData<Result, Variables>(
  document: Document<Result, Variables>,
  variables?: NoInfer<Variables>,
): Result {
  return useSuspenseQuery(queryOf(document, variables)).data;
}

/** For a part of a screen. It keeps the last answer while the next is read. Null reads nothing. */
export function usePart<Result, Variables>(
  document: Document<Result, Variables>,
  variables?: NoInfer<Variables> | null,
): UseQueryResult<Result> {
  return useQuery({
    ...queryOf(document, variables ?? undefined),
    enabled: variables !== null,
    placeholderData: keepPreviousData,
  });
}
