// Where a workspace may make the server connect. These are pure functions, and connect to nothing.
import ipaddr from 'ipaddr.js';

export interface Destination {
  /** A name or an address, as a URL has it: IPv6 in brackets. */
  host: string;
  port: number;
}

/** All public IPv6 lies in here; what is outside is local, or carries an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

export function isPublicAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const ip = ipaddr.process(address);
  return ip.range() === 'unicast' && (ip.kind() === 'ipv4' || ip.match(GLOBAL_IPV6));
}

export function isAllowListed({ host, port }: Destination, allowed: readonly string[]): boolean {
  return allowed.some((entry) => entry.toLowerCase() === `${host.toLowerCase()}:${port}`);
}

export function bareHost(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}

/** By its spelling alone: a name other than localhost may lead anywhere. */
export function isLoopback(host: string): boolean {
  const bare = bareHost(host);
  return ipaddr.isValid(bare)
    ? ipaddr.process(bare).range() === 'loopback'
    : bare.toLowerCase() === 'localhost';
}

export function destinationOf({
  hostname,
  port,
  protocol,
}: Pick<URL, 'hostname' | 'port' | 'protocol'>): Destination {
  return { host: hostname, port: Number(port || (protocol === 'https:' ? 443 : 80)) };
}

/** What is plainly wrong with a host. Where a name leads is checked only when connecting. */
export function hostProblem(
  destination: Destination,
  allowed: readonly string[],
): string | undefined {
  if (isAllowListed(destination, allowed)) return undefined;
  const host = bareHost(destination.host);
  const isPrivate = ipaddr.isValid(host)
    ? !isPublicAddress(host)
    : /^[^.]*\.?$|\.(localhost|local|internal)\.?$/i.test(host);
  return isPrivate
    ? 'must be a public address, or be listed in WAYPOST_OUTBOUND_ALLOW.'
    : undefined;
}

export function urlProblem(address: string, allowed: readonly string[]): string | undefined {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) return 'must be an https:// address.';
  if (url.username || url.password) return 'must hold no password. Send it in a header.';
  const destination = destinationOf(url);
  if (url.protocol === 'http:' && !isAllowListed(destination, allowed)) {
    return 'must use HTTPS, or be listed in WAYPOST_OUTBOUND_ALLOW.';
  }
  return hostProblem(destination, allowed);
}
