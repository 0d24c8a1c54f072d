import type { RequestListener } from 'node:http';
import { createYoga } from 'graphql-yoga';
import type { Services } from '../../domain/context/context.ts';
import { contextOf } from '../http/request-context.ts';
import { bodyLimit } from './core/body-limit.ts';
import { presentError } from './core/errors.ts';
import { schema } from './schema.ts';
import { tourOf } from './tour.ts';

export function createGraphqlHandler(services: Services): RequestListener {
  const { settings, log } = services;
  const origin = settings.WAYPOST_CORS_ORIGINS;
  return createYoga({
    schema,
    context: ({ request }) => contextOf(services, request.headers),
    maskedErrors: { maskError: (error) => presentError(error, log), isDev: false },
    cors: origin.length > 0 && { origin, credentials: false },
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
