import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import type { Context as HonoContext } from 'hono';
import { authenticate } from '../../domain/accounts/authenticate.ts';
import { limitByAddress } from '../../domain/accounts/rate-limit.ts';
import { ANONYMOUS } from '../../domain/context/actor.ts';
import type { ServerContext, Services } from '../../domain/context/context.ts';
import { addressOf } from './caller-address.ts';
import { cookieTokenOf } from './session-cookie.ts';

/** The languages of an Accept-Language header, best first. */
function languagesIn(header = ''): string[] {
  const weighed = header.split(',', 20).map((entry) => {
    const [tag = '', weight = '1'] = entry.trim().split(/\s*;\s*q=/);
    return { tag, weight: Number(weight) };
  });
  return weighed
    .filter(({ tag, weight }) => /^[a-z]/i.test(tag) && weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

export function incomingOf(c: HonoContext): IncomingMessage {
  return (c.env as HttpBindings).incoming;
}

/** The caller as a visitor, before any credentials are read. */
export function visitorOf(services: Services, request: IncomingMessage): ServerContext {
  return {
    ...services,
    actor: ANONYMOUS,
    workspace: null,
    languages: languagesIn(request.headers['accept-language']),
    address: addressOf(request, services.settings.WAYPOST_TRUSTED_PROXIES),
  };
}

/** An API key has a limit of its own, in place of the one for its address. */
export async function contextOf(
  services: Services,
  request: IncomingMessage,
): Promise<ServerContext> {
  const { authorization, 'x-api-key': apiKey, 'x-workspace': slug } = request.headers;
  const visitor = visitorOf(services, request);
  if (apiKey === undefined) await limitByAddress(visitor, 'query');
  const identity = await authenticate(services, {
    apiKey: apiKey?.toString(),
    bearer: authorization?.match(/^Bearer\s+(.*)$/i)?.[1],
    cookie: cookieTokenOf(services, request),
    workspaceSlug: slug?.toString(),
  });
  return { ...visitor, ...identity };
}
