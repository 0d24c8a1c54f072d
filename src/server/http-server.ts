import { once } from 'node:events';
import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SECOND } from '../platform/clock.ts';
import { describeError, StartupError } from '../platform/errors.ts';

export interface HttpServer {
  url: string;
  /** Starts answering. Requests that came earlier have waited for it. */
  serve(listener: RequestListener): void;
  /** Takes no more requests, and waits for those in flight. */
  stop(): Promise<void>;
}

const GRACE = 20 * SECOND;

function explain(error: NodeJS.ErrnoException, host: string, port: number): StartupError {
  return new StartupError(
    error.code === 'EADDRINUSE'
      ? `Port ${port} on ${host} is taken. Stop what is using it, or set PORT to another.`
      : `Cannot listen on HOST ${host} and PORT ${port}: ${describeError(error)}`,
  );
}

/** Takes the port at once, so that a start fails on a taken one before it has changed anything. */
export async function listen(host: string, port: number): Promise<HttpServer> {
  const inFlight = new Set<ServerResponse>();
  let listener: RequestListener | undefined;
  let isStopping = false;

  const server = createServer((request, response) => {
    inFlight.add(response);
    response.on('close', () => {
      inFlight.delete(response);
      if (isStopping) server.closeIdleConnections();
    });
    if (isStopping) response.shouldKeepAlive = false;
    listener?.(request, response);
  });
  // Longer than a proxy keeps an idle connection, so that it is never we who close one under it.
  server.keepAliveTimeout = 65 * SECOND;
  await once(server.listen({ host, port, backlog: 2048 }), 'listening').catch((error) => {
    throw explain(error, host, port);
  });

  const { address, family, port: bound } = server.address() as AddressInfo;
  const name = family === 'IPv6' ? `[${address}]` : address;
  return {
    url: `http://${['0.0.0.0', '[::]'].includes(name) ? '127.0.0.1' : name}:${bound}`,
    serve(ready) {
      listener = ready;
      for (const response of inFlight) ready(response.req, response);
    },
    async stop() {
      isStopping = true;
      const closed = once(server.close(), 'close');
      for (const response of inFlight) {
        response.shouldKeepAlive = false;
        // A subscription never ends by itself; its client will connect again elsewhere.
        const isStream =
          response.headersSent && response.req.headers.accept?.includes('text/event-stream');
        if (isStream || !listener) response.destroy();
      }
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE);
      await closed;
      clearTimeout(deadline);
    },
  };
}
