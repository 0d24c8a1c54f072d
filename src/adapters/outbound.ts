// Connections to addresses that a workspace chose. The address that is checked is the very one
// that is then connected to, so a name that changes its answer gains nothing.
import { lookup } from 'node:dns';
import { connect, type LookupFunction, type Socket } from 'node:net';
import { SendFailure } from '../messaging/transport.ts';
import { SECOND } from '../platform/clock.ts';
import {
  bareHost,
  type Destination,
  hostProblem,
  isAllowListed,
  isPublicAddress,
} from '../platform/network/address-rules.ts';

const CONNECT_TIMEOUT = 10 * SECOND;

/** Lets a name through only if every address that it has is public. */
export function publicOnly(resolve: LookupFunction = lookup): LookupFunction {
  return (host, options, done) =>
    resolve(host, options, (error, found, family) => {
      if (error) return done(error, found, family);
      const addresses = typeof found === 'string' ? [found] : found.map((it) => it.address);
      if (addresses.every(isPublicAddress)) return done(null, found, family);
      done(
        new SendFailure(`${host} leads to an address that is not public.`, { final: 'ERROR' }),
        [],
      );
    });
}

export function connectOutbound(
  destination: Destination,
  allowed: readonly string[],
): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const problem = hostProblem(destination, allowed);
    if (problem) throw new SendFailure(`${destination.host} ${problem}`, { final: 'ERROR' });
    const socket = connect({
      host: bareHost(destination.host),
      port: destination.port,
      lookup: isAllowListed(destination, allowed) ? undefined : publicOnly(),
      noDelay: true,
    });
    const timer = setTimeout(
      () => socket.destroy(new Error('Connecting timed out')),
      CONNECT_TIMEOUT,
    );
    socket.once('close', () => clearTimeout(timer)).on('error', reject);
    socket.once('connect', () => {
      clearTimeout(timer);
      resolve(socket);
    });
  });
}
