// Follows a request: its id, the lines that are logged for it, and its place in the metrics.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import type { Context as HonoContext, MiddlewareHandler } from 'hono';
import { matchedRoutes } from 'hono/route';
import type { Services } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Level, Log } from '../../platform/log.ts';

const SANE_ID = /^[\w.:=-]{1,128}$/;

/** Asked for every few seconds, by a machine. */
export const PROBES = ['/health/live', '/health/ready', '/metrics'];

/** What proxies log for a caller who left before the answer. */
const CALLER_LEFT = 499;

/** A log that adds the request's id. Whoever handles the request notes here what it was. */
export class Trace implements Log {
  readonly requestId: string;
  readonly began = performance.now();
  /** A pattern, since a path can hold a secret. */
  route = '/*';
  /** A GraphQL operation's root fields, by their names in the schema. */
  fields: string[] | undefined;
  /** The code of the error that the caller got; of several, the gravest. */
  code: string | undefined;
  readonly shared: Log;

  constructor(log: Log, givenId: unknown) {
    this.shared = log;
    this.requestId = typeof givenId === 'string' && SANE_ID.test(givenId) ? givenId : randomUUID();
  }

  debug(fields: object | string, message?: string): void {
    this.#write('debug', fields, message);
  }

  info(fields: object | string, message?: string): void {
    this.#write('info', fields, message);
  }

  warn(fields: object | string, message?: string): void {
    this.#write('warn', fields, message);
  }

  error(fields: object | string, message?: string): void {
    this.#write('error', fields, message);
  }

  #write(level: Level, fields: object | string, message?: string): void {
    const { requestId } = this;
    if (typeof fields === 'string') this.shared[level]({ requestId }, fields);
    else this.shared[level]({ requestId, ...fields }, message);
  }
}

const TRACE = Symbol('trace');

type Traced = IncomingMessage & { [TRACE]: Trace };

export function incomingOf(c: HonoContext): IncomingMessage {
  return (c.env as HttpBindings).incoming;
}

export function traceOf(request: IncomingMessage | HonoContext): Trace {
  return (('env' in request ? incomingOf(request) : request) as Traced)[TRACE];
}

/** For a route that makes its own context. */
export function servicesFor(services: Services, c: HonoContext): Services {
  return { ...services, log: traceOf(c) };
}

/** A request that no route takes gets the pattern that caught it, such as /v1/*. */
export const noteRoute: MiddlewareHandler = (c, next) => {
  const routes = matchedRoutes(c);
  const own = routes.find(({ method }) => method !== 'ALL');
  traceOf(c).route =
    (own ?? routes.find(({ path }) => !path.endsWith('*')) ?? routes.at(-1))?.path ?? '/*';
  return next();
};

function levelOf({ route, code }: Trace, status: number): Level {
  if (status === 503 || code === 'UNAVAILABLE') return 'warn';
  if (status === 500 || code === 'INTERNAL_ERROR') return 'error';
  return status === 200 && PROBES.includes(route) ? 'debug' : 'info';
}

export function traced({ log, meters }: Services, listener: RequestListener): RequestListener {
  function record(this: ServerResponse): void {
    const trace = traceOf(this.req);
    const { requestId, route, fields, code } = trace;
    const status = this.headersSent ? this.statusCode : CALLER_LEFT;
    const elapsed = performance.now() - trace.began;
    // A caller can combine fields in any number of ways.
    const operation = fields && fields.length > 1 ? 'several' : (fields?.[0] ?? '');
    meters.requests.add(1, route, operation, status);
    meters.durations.add(elapsed / SECOND, route, operation);
    if (code) meters.errors.add(1, code);
    const ms = Math.round(elapsed * 10) / 10;
    const line = { requestId, method: this.req.method, route, fields, status, code, ms };
    log[levelOf(trace, status)](line, 'request');
  }
  return (request, response) => {
    const trace = new Trace(log, request.headers['x-request-id']);
    (request as Traced)[TRACE] = trace;
    response.setHeader('x-request-id', trace.requestId).on('close', record);
    listener(request, response);
  };
}
