import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { WaypostError } from '../../platform/errors.ts';
import { PROBLEM_TYPE, problemOf } from '../rest/problem.ts';
import { PROBES, traceOf } from './trace.ts';

const RETRY_AFTER = 1;

export const isGraphql = ({ url = '' }: IncomingMessage): boolean =>
  /^\/graphql\/?(\?|$)/.test(url);

const isProbe = ({ url = '' }: IncomingMessage): boolean =>
  PROBES.some((path) => url === path || url.startsWith(`${path}?`));

function refuse(request: IncomingMessage, response: ServerResponse, max: number): void {
  const message = `The server is busy with ${max} requests, its limit. Try again.`;
  const error = new WaypostError('UNAVAILABLE', message, { retryAfter: RETRY_AFTER });
  traceOf(request).code = error.code;
  const extensions = { code: error.code, ...error.details };
  const type = isGraphql(request) ? 'application/json' : PROBLEM_TYPE;
  const body = isGraphql(request) ? { errors: [{ message, extensions }] } : problemOf(error);
  response.writeHead(503, { 'content-type': type, 'retry-after': String(RETRY_AFTER) });
  response.end(JSON.stringify(body));
}

/**
 * Refuses a request, before any work on it, while `max` others wait for their answers. Those that
 * are still arriving or already streaming do not count, or slow callers could shut all others out.
 */
export function sheddingPast(max: number, listener: RequestListener): RequestListener {
  const open = new Set<ServerResponse>();
  const waiting = (): number => [...open].filter((it) => it.req.complete && !it.headersSent).length;
  return (request, response) => {
    if (open.size >= max && !isProbe(request) && waiting() >= max)
      return refuse(request, response, max);
    open.add(response);
    response.once('close', () => open.delete(response));
    listener(request, response);
  };
}
