import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Settings } from '../../platform/config/settings.ts';
import { WaypostError } from '../../platform/errors.ts';
import { PROBLEM_TYPE, problemOf } from '../rest/problem.ts';
import { EXPOSED_HEADERS } from './exposed-headers.ts';
import { PROBES, traceOf } from './trace.ts';

const RETRY_AFTER = 1;

export const isGraphql = ({ url = '' }: IncomingMessage): boolean =>
  /^\/graphql\/?(\?|$)/.test(url);

const isExempt = ({ method, url = '' }: IncomingMessage): boolean =>
  method === 'OPTIONS' || PROBES.some((path) => url === path || url.startsWith(`${path}?`));

/** Without these, a page on another origin would see a network error, and not when to try again. */
function corsHeaders({ headers: { origin } }: IncomingMessage, allowed: string[]): object {
  const isListed = origin !== undefined && allowed.includes(origin);
  if (!isListed && !allowed.includes('*')) return {};
  return {
    'access-control-allow-origin': isListed ? origin : '*',
    'access-control-allow-credentials': String(isListed),
    'access-control-expose-headers': EXPOSED_HEADERS.join(', '),
  };
}

function refuse(request: IncomingMessage, response: ServerResponse, settings: Settings): void {
  const { WAYPOST_MAX_REQUESTS: max, WAYPOST_CORS_ORIGINS: origins } = settings;
  const message = `The server is busy with ${max} requests, its limit. Try again.`;
  const error = new WaypostError('UNAVAILABLE', message, { retryAfter: RETRY_AFTER });
  traceOf(request).code = error.code;
  const extensions = { code: error.code, ...error.details };
  const type = isGraphql(request) ? 'application/json' : PROBLEM_TYPE;
  const body = isGraphql(request) ? { errors: [{ message, extensions }] } : problemOf(error);
  response.writeHead(503, {
    'content-type': type,
    'retry-after': String(RETRY_AFTER),
    ...corsHeaders(request, origins),
  });
  response.end(JSON.stringify(body));
}

/**
 * Refuses a request, before any work on it, while too many others wait for their answers. Those that
 * are still arriving or already streaming do not count, or slow callers could shut all others out.
 */
export function shedding(settings: Settings, listener: RequestListener): RequestListener {
  const max = settings.WAYPOST_MAX_REQUESTS;
  const open = new Set<ServerResponse>();
  const waiting = (): number => [...open].filter((it) => it.req.complete && !it.headersSent).length;
  return (request, response) => {
    if (open.size >= max && !isExempt(request) && waiting() >= max)
      return refuse(request, response, settings);
    open.add(response);
    response.once('close', () => open.delete(response));
    listener(request, response);
  };
}
