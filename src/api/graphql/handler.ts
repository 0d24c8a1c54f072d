import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { createYoga } from 'graphql-yoga';
import type { Services } from '../../domain/context/context.ts';
import { contextOf } from '../http/request-context.ts';
import { isUnforgeable, sessionCookie } from '../http/session-cookie.ts';
import { bodyLimit } from './core/body-limit.ts';
import { presentError } from './core/errors.ts';
import { schema } from './schema.ts';
import { tourOf } from './tour.ts';

type Exchange = { req: IncomingMessage; res: ServerResponse };

async function requestContext(services: Services, { req, res }: Exchange): Promise<object> {
  return {
    ...(await contextOf(services, req)),
    setCookie(token?: string): void {
      if (res.headersSent || !isUnforgeable(services, req)) return;
      res.setHeader('set-cookie', sessionCookie(services, token));
    },
  };
}

export function createGraphqlHandler(services: Services): RequestListener {
  const { settings, log } = services;
  const origin = settings.WAYPOST_CORS_ORIGINS;
  return createYoga<Exchange>({
    schema,
    context: (exchange) => requestContext(services, exchange),
    maskedErrors: { maskError: (error) => presentError(error, log), isDev: false },
    cors: origin.length > 0 && { origin, credentials: !origin.includes('*') },
    plugins: [bodyLimit],
    multipart: false,
    logging: false,
    landingPage: false,
    graphiql: async () => ({ title: 'Waypost', ...(await tourOf(services)) }),
    // This build holds all its own assets, and is large: it is loaded when first asked for.
    renderGraphiQL: async (options) =>
      (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
  });
}
