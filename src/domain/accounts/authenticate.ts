import { MINUTE } from '../../platform/clock.ts';
import { sha256 } from '../../platform/crypto.ts';
import { type ApiKey, Prisma, type User, type Workspace } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { ANONYMOUS, actorOf, notAuthorized, type OwnRoles } from '../context/actor.ts';
import { batchedAcrossRequests } from '../context/batched.ts';
import type { ServerContext, Services } from '../context/context.ts';
import { workspaceById, workspaceNamed } from '../workspaces/find-workspaces.ts';
import { countUse } from './rate-limit.ts';
import { sessionIdIn } from './sessions.ts';

export interface Credentials {
  apiKey?: string;
  /** A session's token, or an access token. */
  bearer?: string;
  cookie?: string;
  workspaceSlug?: string;
}

export type Identity = Pick<ServerContext, 'actor' | 'workspace'>;

/**
 * Wrong credentials are refused, and never make the caller a visitor. A cookie is the exception:
 * a browser sends it unasked, and an old one must not stand in the way of logging in.
 */
export async function authenticate(
  services: Services,
  { apiKey, bearer, cookie, workspaceSlug: slug }: Credentials,
): Promise<Identity> {
  if (apiKey !== undefined) return byApiKey(services, apiKey, slug);
  const token = bearer ?? cookie;
  const identity = token === undefined ? undefined : await byToken(services, token, slug);
  if (identity && isAt(identity, slug)) return identity;
  if (bearer === undefined)
    return { actor: ANONYMOUS, workspace: await workspaceNamed(services, slug) };
  throw identity
    ? notAuthorized()
    : new WaypostError('INVALID_CREDENTIALS', 'Token invalid or expired.');
}

function isAt({ workspace }: Identity, slug?: string): boolean {
  return !slug || slug === workspace?.slug;
}

/** Permissions are read at each request, so that a change to a role holds at once. */
function ownRoles(workspaceId: Prisma.Sql, roles: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`(
    SELECT coalesce(jsonb_object_agg(name, permissions), '{}') FROM "Role"
    WHERE "workspaceId" = ${workspaceId} AND name = ANY(${roles})
  ) AS granted`;
}

async function byToken(
  services: Services,
  token: string,
  slug?: string,
): Promise<Identity | undefined> {
  const { sql } = Prisma;
  const sessionId = token.includes('.') ? await sessionIdIn(services, token) : undefined;
  const userId = sessionId
    ? sql`SELECT "userId" FROM "Session" WHERE id = ${sessionId}::uuid`
    : sql`SELECT "userId" FROM "AccessToken" WHERE hash = ${sha256(token)}
        AND ("expiresAt" IS NULL OR "expiresAt" > ${services.clock.now()})`;
  const [user] = await services.db.$queryRaw<(User & { granted: OwnRoles })[]>`
    SELECT u.*, ${ownRoles(sql`u."workspaceId"`, sql`u.roles`)} FROM "User" u
    WHERE u.id = (${userId}) AND u."removedAt" IS NULL`;
  if (!user) return undefined;
  const actor = actorOf(
    'user',
    user.id,
    [user.email ? 'USER' : 'GUEST', ...user.roles],
    user.granted,
  );
  return {
    actor: { ...actor, sessionId, verifiedEmail: (user.verifiedAt && user.email) ?? undefined },
    workspace: await (user.workspaceId
      ? workspaceById(services, user.workspaceId)
      : workspaceNamed(services, slug)),
  };
}

type KeyAndWorkspace = Workspace &
  Pick<ApiKey, 'hash' | 'role' | 'environment' | 'requestsPerMinute' | 'partnerId'> & {
    keyId: string;
    granted: OwnRoles;
  };

const keyWithHash = batchedAcrossRequests(async (db, hashes: string[]) => {
  const rows = await db.$queryRaw<KeyAndWorkspace[]>`
    SELECT w.*, k.id AS "keyId", k.hash, k.role, k.environment::text, k."requestsPerMinute",
      k."partnerId", ${ownRoles(Prisma.sql`w.id`, Prisma.sql`ARRAY[k.role]`)}
    FROM "ApiKey" k JOIN "Workspace" w ON w.id = k."workspaceId"
    WHERE k.hash = ANY(${hashes}::text[]) AND k."revokedAt" IS NULL
      AND NOT EXISTS (SELECT FROM "Partner" WHERE id = k."partnerId" AND "archivedAt" IS NOT NULL)`;
  return hashes.map((hash) => rows.find((row) => row.hash === hash));
});

async function byApiKey(services: Services, key: string, slug?: string): Promise<Identity> {
  const row = await keyWithHash(services, sha256(key));
  if (!row) throw new WaypostError('INVALID_CREDENTIALS', 'The API key is unknown or revoked.');
  const {
    keyId,
    hash: _,
    role,
    granted,
    environment,
    partnerId,
    requestsPerMinute: uses,
    ...workspace
  } = row;
  const identity = {
    workspace,
    actor: {
      ...actorOf('apiKey', keyId, [role], granted),
      sandbox: environment === 'SANDBOX',
      partnerId: partnerId ?? undefined,
    },
  };
  if (!isAt(identity, slug)) throw notAuthorized();
  if (uses !== null) {
    const rule = `This key may make ${uses} ${uses === 1 ? 'request' : 'requests'} a minute.`;
    await countUse(services, `key:${keyId}`, { uses, window: MINUTE, rule });
  }
  return identity;
}
