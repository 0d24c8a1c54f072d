import type { RequestListener } from 'node:http';
import { createGraphqlHandler } from '../api/graphql/handler.ts';
import { isGraphql, shedding } from '../api/http/overload.ts';
import { traced, traceOf } from '../api/http/trace.ts';
import type { Services } from '../domain/context/context.ts';
import { modulesOf } from '../messaging/director/modules.ts';
import { readSettings } from '../platform/config/settings.ts';
import { startBackground } from './background.ts';
import { prepareFirstStart } from './first-start.ts';
import { listen } from './http-server.ts';
import { openServices } from './open-services.ts';
import { loadPlugins } from './plugins.ts';
import type { Server, ServerOptions } from './server.ts';
import { Teardown } from './teardown.ts';

/** The routes load when the first is asked for, which shortens the start. */
function lazyRoutes(services: Services): RequestListener {
  let routes: Promise<RequestListener> | undefined;
  return (request, response) => {
    routes ??= import('./route-listener.ts').then((it) => it.routeListener(services));
    routes
      .then((listener) => listener(request, response))
      .catch((error) => {
        traceOf(request).error({ error }, 'request failed');
        response.destroy();
      });
  };
}

function apiListener(services: Services): RequestListener {
  const graphql = createGraphqlHandler(services);
  const routes = lazyRoutes(services);
  return shedding(services.settings, (request, response) => {
    if (!isGraphql(request)) return routes(request, response);
    traceOf(request).route = '/graphql';
    graphql(request, response);
  });
}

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
    const isWorker = settings.WAYPOST_ROLE === 'worker';
    const firstStart = isWorker ? {} : await prepareFirstStart(services);
    if (settings.WAYPOST_ROLE !== 'api') startBackground(opened, teardown);
    const listener = isWorker ? lazyRoutes(services) : apiListener(services);
    http.serve(traced(services, listener));
    let stopped: Promise<void> | undefined;
    return { url: http.url, firstStart, modules, stop: () => (stopped ??= stop()) };
  } catch (error) {
    await stop();
    throw error;
  }
}
