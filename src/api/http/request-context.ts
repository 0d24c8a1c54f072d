import type { IncomingMessage } from 'node:http';
import type { MiddlewareHandler } from 'hono';
import { routePath } from 'hono/route';
import { authenticate, type Credentials } from '../../domain/accounts/authenticate.ts';
import { limitByAddress } from '../../domain/accounts/rate-limit.ts';
import { recordDenial } from '../../domain/audit/record-denial.ts';
import { ANONYMOUS } from '../../domain/context/actor.ts';
import type { ServerContext, Services } from '../../domain/context/context.ts';
import { workspaceNamed } from '../../domain/workspaces/find-workspaces.ts';
import { hasCode } from '../../platform/errors.ts';
import { addressOf } from './caller-address.ts';
import { isGraphql } from './overload.ts';
import { cookieTokenOf } from './session-cookie.ts';
import { incomingOf, traceOf } from './trace.ts';

/** The languages of an Accept-Language header, best first. */
export function languagesIn(header = ''): string[] {
  const weighed = header.split(',', 20).map((entry) => {
    const [tag = '', weight = '1'] = entry.trim().split(/\s*;\s*q=/);
    return { tag, weight: Number(weight) };
  });
  return weighed
    .filter(({ tag, weight }) => /^[a-z]/i.test(tag) && weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

export function bearerIn(authorization?: string): string | undefined {
  return authorization?.match(/^Bearer\s+(.*)$/i)?.[1];
}

/** A browser's EventSource can set no header, so at /graphql the address may name the workspace. */
function workspaceSlugOf(request: IncomingMessage): string | undefined {
  const { headers, url = '' } = request;
  if (headers['x-workspace']) return headers['x-workspace'].toString();
  if (!url.includes('?') || !isGraphql(request)) return undefined;
  return new URLSearchParams(url.slice(url.indexOf('?'))).get('workspace') ?? undefined;
}

/** The caller as a visitor, before any credentials are read. */
export function visitorOf(services: Services, request: IncomingMessage): ServerContext {
  return {
    ...services,
    log: traceOf(request),
    actor: ANONYMOUS,
    workspace: null,
    languages: languagesIn(request.headers['accept-language']),
    address: addressOf(request, services.settings.WAYPOST_TRUSTED_PROXIES),
  };
}

/** Null once a request's credentials were refused, and that is on record. */
const callers = new WeakMap<IncomingMessage, ServerContext | null>();

/** Credentials that are good, but for another workspace, still tell who called. */
async function refusedCaller(
  visitor: ServerContext,
  { workspaceSlug, ...credentials }: Credentials,
): Promise<ServerContext> {
  const identity = await authenticate(visitor, credentials).catch(async () => ({
    workspace: await workspaceNamed(visitor, workspaceSlug).catch(() => null),
  }));
  return { ...visitor, ...identity };
}

/** An API key has a limit of its own, in place of the one for its address. */
export async function contextOf(
  services: Services,
  request: IncomingMessage,
  apiKey = request.headers['x-api-key'],
): Promise<ServerContext> {
  const visitor = visitorOf(services, request);
  if (apiKey === undefined) await limitByAddress(visitor, 'query');
  const credentials = {
    apiKey: apiKey?.toString(),
    bearer: bearerIn(request.headers.authorization),
    cookie: cookieTokenOf(services, request),
    workspaceSlug: workspaceSlugOf(request),
  };
  try {
    const ctx = Object.assign(visitor, await authenticate(services, credentials));
    callers.set(request, ctx);
    return ctx;
  } catch (error) {
    if (!hasCode(error, 'INVALID_CREDENTIALS', 'NOT_AUTHORIZED')) throw error;
    callers.set(request, null);
    const denial = { code: error.code, operation: 'authenticate' };
    await recordDenial(await refusedCaller(visitor, credentials), denial);
    throw error;
  }
}

/** Records a route's refusal under the route's pattern, since a path can hold a secret. */
export function auditRefusals(services: Services): MiddlewareHandler {
  return async (c, next) => {
    await next();
    if (!hasCode(c.error, 'NOT_AUTHORIZED')) return;
    const caller = callers.get(incomingOf(c));
    if (caller === null) return;
    const denial = { code: c.error.code, operation: `${c.req.method} ${routePath(c)}` };
    await recordDenial(caller ?? visitorOf(services, incomingOf(c)), denial);
  };
}
