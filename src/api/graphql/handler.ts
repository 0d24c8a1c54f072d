import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { type CORSOptions, createYoga, type Plugin } from 'graphql-yoga';
import type { ServerContext, Services } from '../../domain/context/context.ts';
import { EXPOSED_HEADERS } from '../http/exposed-headers.ts';
import { isFromOwnMachine } from '../http/own-machine.ts';
import { contextOf } from '../http/request-context.ts';
import { isUnforgeable, sessionCookies } from '../http/session-cookie.ts';
import { auditDenials } from './audit/denials.ts';
import { maskError, tracing } from './core/tracing.ts';
import { bodyLimit } from './limits/body-limit.ts';
import { costLimit } from './limits/cost-limit.ts';
import { documentCache, documentLimits } from './limits/document-limits.ts';
import { subscriptionLimit } from './limits/subscription-limit.ts';
import { persistedQueries } from './persisted-queries.ts';
import { schema } from './schema.ts';
import { tourOf } from './tour.ts';

type Exchange = { req: IncomingMessage; res: ServerResponse; caller?: Promise<ServerContext> };

/** The limit on a large body asks first, and the request is authenticated only once. */
function callerOf(services: Services, exchange: Exchange): Promise<ServerContext> {
  exchange.caller ??= contextOf(services, exchange.req);
  return exchange.caller;
}

async function requestContext(services: Services, exchange: Exchange): Promise<object> {
  const { req, res } = exchange;
  return {
    cost: { spent: 0 },
    isFromOwnMachine: () => isFromOwnMachine(services, req),
    setCookie(token?: string): void {
      if (res.headersSent || !isUnforgeable(services, req)) return;
      res.setHeader('set-cookie', sessionCookies(services, req, token));
    },
    ...(await callerOf(services, exchange)),
  };
}

/** Given a list, Yoga allows the origin "null" to all others, and any site can take that one. */
function corsFor(request: Request, allowed: readonly string[]): CORSOptions {
  const credentials = allowed.includes(request.headers.get('origin') ?? '');
  return (credentials || allowed.includes('*')) && { credentials, exposedHeaders: EXPOSED_HEADERS };
}

/** Inside another site's frame, GraphiQL would run that site's query with the user's cookie. */
const privateAnswers: Plugin = {
  onResponse({ response: { headers } }) {
    headers.set('cache-control', 'no-store');
    headers.set('x-content-type-options', 'nosniff');
    headers.set('content-security-policy', "frame-ancestors 'none'");
  },
};

export function createGraphqlHandler(services: Services): RequestListener {
  const { settings } = services;
  return createYoga<Exchange>({
    schema,
    context: (exchange) => requestContext(services, exchange),
    maskedErrors: { maskError, isDev: false },
    cors: (request) => corsFor(request, settings.WAYPOST_CORS_ORIGINS),
    plugins: [
      bodyLimit((exchange: Exchange) => callerOf(services, exchange)),
      persistedQueries(),
      documentLimits,
      subscriptionLimit(),
      privateAnswers,
      auditDenials,
      costLimit,
      tracing,
    ],
    parserAndValidationCache: { documentCache: documentCache(), errorCache: documentCache() },
    multipart: false,
    logging: false,
    landingPage: false,
    graphiql: async () => ({ title: 'Waypost', ...(await tourOf(services)) }),
    // This build holds all its own assets, and is large: it is loaded when first asked for.
    renderGraphiQL: async (options) =>
      (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
  });
}
