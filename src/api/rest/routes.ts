import { Hono, type Context as HonoContext, type MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { demand } from '../../domain/context/actor.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { withGuestMessage } from '../../platform/languages/guest-message.ts';
import { EXPOSED_HEADERS } from '../http/exposed-headers.ts';
import { publicError } from '../http/public-error.ts';
import { contextOf } from '../http/request-context.ts';
import { incomingOf, traceOf } from '../http/trace.ts';
import type { Endpoint } from './endpoint.ts';
import { PATH_PARAMETER } from './endpoint.ts';
import { ENDPOINTS } from './endpoints.ts';
import { openApiDocument } from './openapi.ts';
import { sendProblem } from './problem.ts';
import { readInput } from './read-input.ts';

/** Only a key lets a caller in: a visitor or a session, which GraphQL admits, does not. */
export async function contextOfKey(services: Services, c: HonoContext): Promise<Context> {
  const ctx = c.req.header('x-api-key') ? await contextOf(services, incomingOf(c)) : undefined;
  if (ctx?.workspace) return { ...ctx, workspace: ctx.workspace };
  const message = 'Send an API key in the x-api-key header.';
  throw new WaypostError('INVALID_CREDENTIALS', message, { field: 'x-api-key' });
}

function allowOrigins(origins: string[]): MiddlewareHandler {
  return cors({
    origin: origins.includes('*') ? '*' : origins,
    allowMethods: ['GET', 'POST'],
    exposeHeaders: EXPOSED_HEADERS,
  });
}

export function refuseOtherMethods(app: Hono, path: string, method: string): void {
  app.all(path, (c) => {
    c.header('allow', method === 'GET' ? 'GET, HEAD' : method);
    throw new WaypostError('METHOD_NOT_ALLOWED', `Use ${method} here, not ${c.req.method}.`);
  });
}

async function answerOf(c: HonoContext, ctx: Context, endpoint: Endpoint): Promise<unknown> {
  const input = await readInput(endpoint, c.req.raw);
  try {
    return await endpoint.handle(ctx, parse(endpoint.request, input), {
      slug: c.req.param('slug') ?? '',
      orderId: c.req.param('orderId') ?? '',
      idempotencyKey: c.req.header('idempotency-key'),
    });
  } catch (error) {
    throw withGuestMessage(error, ctx.languages, input);
  }
}

export function restRoutes(services: Services): Hono {
  const app = new Hono();
  const origins = services.settings.WAYPOST_CORS_ORIGINS;
  if (origins.length > 0) app.use(allowOrigins(origins));
  app.use((c, next) => {
    // Workspaces share these addresses, and a cache does not know that x-api-key tells them apart.
    c.header('cache-control', 'no-store');
    return next();
  });

  let document: object | undefined;
  app.get('/openapi.json', (c) => {
    document ??= openApiDocument(services.publicUrl);
    return c.json(document);
  });
  refuseOtherMethods(app, '/openapi.json', 'GET');

  for (const endpoint of ENDPOINTS) {
    const path = endpoint.path.replace(PATH_PARAMETER, ':$1');
    app.on(endpoint.method, path, async (c) => {
      const ctx = await contextOfKey(services, c);
      demand(ctx, endpoint.permission);
      const answer = await answerOf(c, ctx, endpoint);
      return c.json(answer as object, endpoint.creates ? 201 : 200);
    });
    refuseOtherMethods(app, path, endpoint.method);
  }

  app.all('*', () => {
    throw new WaypostError('NOT_FOUND', 'There is no such endpoint. /v1/openapi.json lists them.');
  });
  app.onError((error, c) => sendProblem(c, publicError(error, traceOf(c))));
  return app;
}
