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

/** A browser may hold a partitioned cookie and a plain one of the same name. It sends the older first. */
function tokensIn({ settings }: Services, { headers }: IncomingMessage): string[] {
  const name = settings.WAYPOST_COOKIE_NAME;
  return headers.cookie?.split(';').flatMap((pair) => parse(pair, name)[name] ?? []) ?? [];
}

export function cookieTokenOf(services: Services, request: IncomingMessage): string | undefined {
  const token = tokensIn(services, request).at(-1);
  return token && isUnforgeable(services, request) ? token : undefined;
}

/** The values for Set-Cookie. With no token, they delete the cookie. */
export function sessionCookies(services: Services, request: IncomingMessage, token = ''): string[] {
  const { settings } = services;
  const secure = !settings.WAYPOST_COOKIE_INSECURE;
  const wanted = settings.WAYPOST_COOKIE_SAMESITE;
  // Browsers drop a cookie that is neither secure nor same-site.
  const sameSite = wanted === 'none' && !secure ? 'lax' : wanted;
  const cookie = (value: string, partitioned: boolean): string =>
    serialize(settings.WAYPOST_COOKIE_NAME, value, {
      path: '/',
      domain: settings.WAYPOST_COOKIE_DOMAIN,
      httpOnly: true,
      sameSite,
      maxAge: value ? SESSION_LIFETIME / SECOND : 0,
      ...(partitioned ? { partitioned, secure: true } : { secure }),
    });
  // Where third-party cookies are blocked, another site's page gets only a partitioned one.
  const isPartitioned = sameSite === 'none';
  // The cookie that came may be of the other kind, which this one would not replace. That one is
  // deleted first, since to a browser that knows no partitions the two are the same.
  const mayHoldOther = secure && tokensIn(services, request).length > 0;
  return [...(mayHoldOther ? [cookie('', !isPartitioned)] : []), cookie(token, isPartitioned)];
}
