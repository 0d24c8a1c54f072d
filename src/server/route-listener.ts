import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { createRoutes, workerRoutes } from '../api/http/routes.ts';
import type { Services } from '../domain/context/context.ts';

/** Everything but /graphql. */
export function routeListener(services: Services): RequestListener {
  const routes = services.settings.WAYPOST_ROLE === 'worker' ? workerRoutes : createRoutes;
  return getRequestListener(routes(services).fetch, { overrideGlobalObjects: false });
}
