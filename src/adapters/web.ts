// HTTP requests to addresses that a workspace chose: guarded, bounded, and never redirected.
import { Agent, buildConnector, request } from 'undici';
import { SendFailure, type Web } from '../messaging/transport.ts';
import { bareHost, destinationOf, urlProblem } from '../platform/network/address-rules.ts';
import { connectOutbound } from './outbound.ts';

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
    async request({ url, maxBytes, signal, ...options }) {
      const problem = urlProblem(url, allowed);
      if (problem) throw new SendFailure(`The address ${problem}`, { final: 'ERROR' });
      const reply = await request(url, { ...options, dispatcher, signal });
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of reply.body) {
        chunks.push(chunk);
        size += chunk.length;
        if (size > maxBytes) break;
      }
      return {
        status: reply.statusCode,
        header: (name) => [reply.headers[name]].flat()[0],
        body: Buffer.concat(chunks).subarray(0, maxBytes),
        isCut: size > maxBytes,
      };
    },
    close: () => void dispatcher.destroy(),
  };
}
