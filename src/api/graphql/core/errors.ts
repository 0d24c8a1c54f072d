// Gives every error in a response a stable `extensions.code`, and hides what was unexpected.
import { GraphQLError } from 'graphql';
import { ERROR_STATUS, type WaypostError } from '../../../platform/errors.ts';
import { publicError } from '../../http/public-error.ts';
import type { Trace } from '../../http/trace.ts';

function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError
    ? causeOf(error.originalError)
    : error;
}

/** A failure before any field ran, such as a bad key, also sets the HTTP status. */
function httpFor({ code, details }: WaypostError): object {
  const headers = details.retryAfter ? { 'retry-after': String(details.retryAfter) } : {};
  return { status: ERROR_STATUS[code], headers };
}

/** GraphQL's own refusal of a variable names the field only in its wording. */
function variableFault({ message }: GraphQLError): object | undefined {
  const variable = message.match(/^Variable "\$(\w+)"/)?.[1];
  if (!variable) return undefined;
  const path = message.match(/ at "([\w.[\]]+)"; /)?.[1] ?? variable;
  const member = message.match(/; Field "(\w+)" (?:of required type|is not defined)/)?.[1];
  const field = (member ? `${path}.${member}` : path).replace(/^input\./, '');
  return { code: 'INVALID_INPUT', field };
}

/** GraphQL quotes a refused value whole, and says what is wrong with it at the end. */
function shortened(message: string): string {
  return message.length > 1000 ? `${message.slice(0, 300)} … ${message.slice(-600)}` : message;
}

export function presentError(error: unknown, trace?: Trace): GraphQLError {
  const cause = causeOf(error);
  const { nodes, path, extensions } = error instanceof GraphQLError ? error : ({} as GraphQLError);
  if (cause instanceof GraphQLError && !path) {
    const fault = variableFault(error as GraphQLError);
    return new GraphQLError(shortened((error as GraphQLError).message), {
      nodes,
      extensions: { code: 'INVALID_INPUT', ...extensions, ...fault },
    });
  }
  const known = publicError(cause, trace);
  const { problem: _, ...details } = known.details;
  return new GraphQLError(known.message, {
    nodes,
    path,
    extensions: { code: known.code, ...details, ...(path ? {} : { http: httpFor(known) }) },
  });
}
