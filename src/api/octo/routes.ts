import { type Context as Exchange, Hono } from 'hono';
import { demand } from '../../domain/context/actor.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { WaypostError } from '../../platform/errors.ts';
import { readBody } from '../http/body.ts';
import { queryIn } from '../http/encoding.ts';
import { publicError } from '../http/public-error.ts';
import { bearerIn, contextOf } from '../http/request-context.ts';
import { incomingOf, traceOf } from '../http/trace.ts';
import { jsonIn } from '../rest/read-input.ts';
import { capabilitiesIn, idOf, refuseUnsupported } from './capabilities.ts';
import { languageHeadersOf } from './content.ts';
import { ENDPOINTS } from './endpoints.ts';
import { sendError } from './errors.ts';

/** Here the bearer token is an API key, and never a user's. */
async function contextOfBearer(services: Services, c: Exchange): Promise<Context> {
  const key = c.req.header('x-api-key') ?? bearerIn(c.req.header('authorization'));
  const ctx = key ? await contextOf(services, incomingOf(c), key) : undefined;
  if (ctx?.workspace) return { ...ctx, workspace: ctx.workspace };
  throw new WaypostError('INVALID_CREDENTIALS', 'Send an API key as the bearer token.');
}

async function inputOf({ req }: Exchange): Promise<unknown> {
  // Of a parameter that is repeated, the first counts.
  if (['GET', 'HEAD', 'DELETE'].includes(req.raw.method))
    return Object.fromEntries([...queryIn(req)].reverse());
  const body = await readBody(req.raw, 1);
  return body.length > 0 ? jsonIn(body) : {};
}

export function octoRoutes(services: Services): Hono {
  const app = new Hono();
  for (const [name, [permission, answer]] of Object.entries(ENDPOINTS)) {
    const [method = '', path = ''] = name.split(' ');
    // The standard writes a collection with a final slash, and most of its clients without.
    app.on(method, path.includes(':') ? [path] : [path, `${path}/`], async (c) => {
      const capabilities = capabilitiesIn(c.req.header('octo-capabilities'));
      c.header('octo-capabilities', capabilities.map(idOf).join(', '));
      c.header('cache-control', 'no-store');
      const ctx = await contextOfBearer(services, c);
      demand(ctx, ctx.actor.partnerId ? 'resell' : permission);
      function setHeaders(headers: Record<string, string>): void {
        for (const [header, value] of Object.entries(headers)) c.header(header, value);
      }
      setHeaders(languageHeadersOf(ctx, []));
      const input = await inputOf(c);
      refuseUnsupported(input);
      const asked = Object.fromEntries(capabilities.map((it) => [it, true]));
      return c.json(await answer(ctx, { id: c.req.param('id') ?? '', input, asked, setHeaders }));
    });
  }
  app.all('*', () => {
    throw new WaypostError('NOT_FOUND', 'There is no such endpoint, or not with this method.');
  });
  app.onError((error, c) => sendError(c, publicError(error, traceOf(c))));
  return app;
}
