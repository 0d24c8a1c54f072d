// One GraphQL request, with the session's cookie.
import { print } from '@0no-co/graphql.web';
import type { Document } from './graphql.ts';

export const GRAPHQL_URL = new URL('../graphql', document.baseURI);

const WORKSPACE_KEY = 'waypost.workspace';

export const chosenWorkspace = (): string => localStorage.getItem(WORKSPACE_KEY) ?? '';

export const chooseWorkspace = (slug: string): void => localStorage.setItem(WORKSPACE_KEY, slug);

export class ApiError extends Error {
  readonly code: string;
  /** The input at fault, such as `client.email`. */
  readonly field?: string;

  constructor(code: string, message: string, field?: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof ApiError && codes.includes(error.code);

interface Answer<Result> {
  data?: Result;
  errors?: { message: string; extensions?: { code?: string; field?: string } }[];
}

async function post<Result>(body: object): Promise<Answer<Result>> {
  const workspace = chosenWorkspace();
  try {
    const response = await fetch(GRAPHQL_URL, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        // The browser's languages would bring translations into forms, to be saved as the original.
        'accept-language': '*',
        ...(workspace && { 'x-workspace': workspace }),
      },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(120_000),
    });
    return await response.json();
  } catch {
    throw new ApiError('UNREACHABLE', 'The server cannot be reached. Check the connection.');
  }
}

export async function request<Result, Variables>(
  document: Document<Result, Variables>,
  variables?: NoInfer<Variables>,
): Promise<Result> {
  const { data, errors: [error] = [] } = await post<Result>({ query: print(document), variables });
  if (!error) return data as Result;
  const { code = 'INTERNAL_ERROR', field } = error.extensions ?? {};
  throw new ApiError(code, error.message, field);
}
