// HTTP requests to addresses that a workspace chose: guarded, bounded, and never redirected.
import type { Readable } from 'node:stream';
import { Agent, buildConnector, request } from 'undici';
import { SendFailure, type Web } from '../messaging/transport.ts';
import { bareHost, destinationOf, urlProblem } from '../platform/network/address-rules.ts';
import { connectOutbound } from './outbound.ts';

/** Stops once it has more than `maxBytes`. With `patience`, also when the body stalls or breaks. */
async function readBody(body: Readable, maxBytes: number, patience?: number): Promise<Buffer> {
  const timer = patience && setTimeout(() => body.destroy(), patience);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of body) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) break;
    }
  } catch (error) {
    if (!patience) throw error;
  } finally {
    clearTimeout(timer);
  }
  return Buffer.concat(chunks);
}

export function openWeb(allowed: readonly string[]): Web {
  const secure = buildConnector({});
  const dispatcher = new Agent({
    connect(options, done) {
      const name = bareHost(options.hostname);
      const hostname = name.includes(':') ? `[${name}]` : name;
      connectOutbound(destinationOf({ ...options, hostname }), allowed).then(
        (httpSocket) =>
          options.protocol === 'https:'
            ? secure({ ...options, httpSocket }, done)
            : done(null, httpSocket),
        (error) => done(error, null),
      );
    },
  });

  return {
    async request({ url, maxBytes, bodyPatience, signal, ...options }) {
      const problem = urlProblem(url, allowed);
      if (problem) throw new SendFailure(`The address ${problem}`, { final: 'ERROR' });
      const reply = await request(url, { ...options, dispatcher, signal });
      const body = await readBody(reply.body, maxBytes, bodyPatience);
      return {
        status: reply.statusCode,
        header: (name) => [reply.headers[name]].flat()[0],
        body: body.subarray(0, maxBytes),
        isCut: body.length > maxBytes,
      };
    },
    close: () => void dispatcher.destroy(),
  };
}
