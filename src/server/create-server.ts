import { getRequestListener } from '@hono/node-server';
import { createGraphqlHandler } from '../api/graphql/handler.ts';
import { createRoutes } from '../api/http/routes.ts';
import { modulesOf } from '../messaging/director/modules.ts';
import { readSettings } from '../platform/config/settings.ts';
import { startBackground } from './background.ts';
import { prepareFirstStart } from './first-start.ts';
import { listen } from './http-server.ts';
import { openServices } from './open-services.ts';
import { loadPlugins } from './plugins.ts';
import type { Server, ServerOptions } from './server.ts';
import { Teardown } from './teardown.ts';

/** Starts a server, and resolves once it answers. It leaves the process's signals alone. */
export async function createServer({
  env = process.env,
  clock,
  plugins = [],
}: ServerOptions = {}): Promise<Server> {
  const settings = readSettings(env);
  const setUps = await loadPlugins(plugins);
  const http = await listen(settings.HOST, settings.PORT);
  const teardown = new Teardown();
  const stop = (): Promise<void> => http.stop().finally(() => teardown.run());
  try {
    const opened = await openServices(settings, teardown, { clock, url: http.url });
    const { services } = opened;
    const modules = modulesOf(services);
    for (const setUp of setUps) await setUp({ modules });
    const firstStart = await prepareFirstStart(services);
    if (settings.WAYPOST_ROLE === 'all') startBackground(opened, teardown);

    const graphql = createGraphqlHandler(services);
    const routes = getRequestListener(createRoutes(services).fetch, {
      overrideGlobalObjects: false,
    });
    http.serve((request, response) => {
      const listener = /^\/graphql\/?(\?|$)/.test(request.url ?? '') ? graphql : routes;
      listener(request, response);
    });
    let stopped: Promise<void> | undefined;
    return { url: http.url, firstStart, modules, stop: () => (stopped ??= stop()) };
  } catch (error) {
    await stop();
    throw error;
  }
}
