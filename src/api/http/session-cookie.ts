import type { IncomingMessage } from 'node:http';
import { parse, serialize } from 'hono/utils/cookie';
import { SESSION_LIFETIME } from '../../domain/accounts/sessions.ts';
import type { Services } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';

/**
 * Whether a request may carry or set the cookie: no other site can have made the browser send it.
 * It must come from our own or a listed origin, and a POST must be JSON, which no form can send.
 */
export function isUnforgeable(
  { settings, publicUrl }: Services,
  { method, headers }: IncomingMessage,
): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (method === 'POST' && !/^application\/json\b/i.test(headers['content-type'] ?? ''))
    return false;
  if (origin === undefined) return site === undefined || site === 'same-origin' || site === 'none';
  return (
    [new URL(publicUrl).origin, ...settings.WAYPOST_CORS_ORIGINS].includes(origin) ||
    URL.parse(origin)?.host === host
  );
}

export function cookieTokenOf(services: Services, request: IncomingMessage): string | undefined {
  const name = services.settings.WAYPOST_COOKIE_NAME;
  const { cookie } = request.headers;
  return cookie && isUnforgeable(services, request) ? parse(cookie, name)[name] : undefined;
}

/** With no token, it deletes the cookie. */
export function sessionCookie({ settings }: Services, token = ''): string {
  const { WAYPOST_COOKIE_SAMESITE: sameSite, WAYPOST_COOKIE_INSECURE: isInsecure } = settings;
  return serialize(settings.WAYPOST_COOKIE_NAME, token, {
    path: '/',
    domain: settings.WAYPOST_COOKIE_DOMAIN,
    httpOnly: true,
    secure: !isInsecure,
    // Browsers drop a cookie that is neither secure nor same-site.
    sameSite: isInsecure && sameSite === 'none' ? 'lax' : sameSite,
    maxAge: token ? SESSION_LIFETIME / SECOND : 0,
  });
}
