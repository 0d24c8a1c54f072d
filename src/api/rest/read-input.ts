import { z } from 'zod';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { isRecord, unwrap } from '../../platform/input.ts';
import { readBody } from '../http/body.ts';
import { queryIn } from '../http/encoding.ts';
import type { Endpoint } from './endpoint.ts';

const MAX_MEGABYTES = 1;

/** A list is a repeated parameter, unless its schema says `commaSeparated`. */
function parameterIn(query: URLSearchParams, name: string, schema: z.ZodType): unknown {
  const given = query.getAll(name);
  const values = (schema.meta()?.commaSeparated ? given.flatMap((it) => it.split(',')) : given)
    .map((it) => it.trim())
    .filter((it) => it !== '');
  const [value] = values;
  if (value === undefined) return undefined;
  const inner = unwrap(schema);
  if (inner instanceof z.ZodArray) return values;
  if (values.length > 1) throw invalid(name, 'may be given only once.');
  return inner instanceof z.ZodNumber && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;
}

function queryOf(request: Request, { shape }: z.ZodObject): object {
  const query = queryIn(request);
  return Object.fromEntries(
    Object.entries(shape).map(([name, schema]) => [name, parameterIn(query, name, schema)]),
  );
}

export function jsonIn(bytes: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : 'it is not in UTF-8';
    throw new WaypostError('INVALID_INPUT', `The request's body is not valid JSON: ${cause}.`);
  }
}

async function bodyOf(request: Request): Promise<object> {
  const body = jsonIn(await readBody(request, MAX_MEGABYTES));
  if (isRecord(body)) return body;
  throw new WaypostError('INVALID_INPUT', "The request's body must be a JSON object.");
}

/** Not yet checked against the endpoint's schema. */
export async function readInput(
  { method, request: schema }: Endpoint,
  request: Request,
): Promise<object> {
  return method === 'GET' ? queryOf(request, schema) : bodyOf(request);
}
