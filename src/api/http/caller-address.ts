import type { IncomingMessage } from 'node:http';
import ipaddr from 'ipaddr.js';

function isWithin(address: string, range: string): boolean {
  const ip = ipaddr.process(address);
  if (!range.includes('/')) return String(ip) === String(ipaddr.process(range));
  const [network, bits] = ipaddr.parseCIDR(range);
  return ip.kind() === network.kind() && ip.match(network, bits);
}

/**
 * The socket's peer, or the one that a trusted proxy names. X-Forwarded-For is read from its end,
 * since whatever stands before the last proxy's entry is the caller's own claim.
 */
export function addressOf(
  { socket, headers }: IncomingMessage,
  proxies: readonly string[],
): string {
  const hops = String(headers['x-forwarded-for'] ?? '').split(',');
  let address = socket.remoteAddress ?? '0.0.0.0';
  while (proxies.some((range) => isWithin(address, range))) {
    const hop =
      hops
        .pop()
        ?.trim()
        .replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3') ?? '';
    if (!ipaddr.isValid(hop)) break;
    address = hop;
  }
  return String(ipaddr.process(address));
}
