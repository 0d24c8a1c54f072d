import type { IncomingMessage } from 'node:http';
import type { Services } from '../../domain/context/context.ts';

const OWN_ADDRESS = /^(::1|(::ffff:)?127\.[\d.]+)$/;
const OWN_HOST = /^(localhost|127\.[\d.]+|\[::1\])(:\d+)?$/;

/** Whether a request comes from the server's own machine, and not for a proxy or another site. */
export function isFromOwnMachine(
  { publicUrl }: Services,
  { socket, headers }: IncomingMessage,
): boolean {
  // A proxy on this machine may hide its caller, but then the public address gives it away.
  const urls = [publicUrl, headers.origin ?? publicUrl];
  const hosts = [headers.host, ...urls.map((it) => URL.parse(it)?.host)];
  return (
    OWN_ADDRESS.test(socket.remoteAddress ?? '') &&
    hosts.every((it) => OWN_HOST.test(it ?? '')) &&
    !headers['x-forwarded-for'] &&
    !headers.forwarded
  );
}
