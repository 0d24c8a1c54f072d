import { MINUTE } from '../../platform/clock.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { ApiKey, Workspace } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { ANONYMOUS, actorOf } from '../context/actor.ts';
import type { ServerContext, Services } from '../context/context.ts';
import { workspaceNamed } from '../workspaces/find-workspaces.ts';
import { countUse } from './rate-limit.ts';
import { userOfSession } from './sessions.ts';

export interface Credentials {
  apiKey?: string;
  sessionToken?: string;
  workspaceSlug?: string;
}

export type Identity = Pick<ServerContext, 'actor' | 'workspace'>;

/** Wrong credentials are refused. They never make the caller an anonymous visitor. */
export async function authenticate(services: Services, given: Credentials): Promise<Identity> {
  if (given.apiKey !== undefined) return byApiKey(services, given.apiKey, given.workspaceSlug);
  const workspace = await workspaceNamed(services, given.workspaceSlug);
  if (given.sessionToken === undefined) return { actor: ANONYMOUS, workspace };
  const user = await userOfSession(services, given.sessionToken);
  if (!user) throw new WaypostError('INVALID_CREDENTIALS', 'Token invalid or expired.');
  return { actor: actorOf('user', user.id, user.role), workspace };
}

type KeyAndWorkspace = Workspace &
  Pick<ApiKey, 'role' | 'environment' | 'requestsPerMinute'> & { keyId: string };

async function byApiKey(services: Services, key: string, slug?: string): Promise<Identity> {
  const [row] = await services.db.$queryRaw<KeyAndWorkspace[]>`
    SELECT w.*, k.id AS "keyId", k.role, k.environment::text, k."requestsPerMinute"
    FROM "ApiKey" k JOIN "Workspace" w ON w.id = k."workspaceId"
    WHERE k.hash = ${sha256(key)} AND k."revokedAt" IS NULL`;
  if (!row) throw new WaypostError('INVALID_CREDENTIALS', 'The API key is unknown or revoked.');
  const { keyId, role, environment, requestsPerMinute: uses, ...workspace } = row;
  if (slug && slug !== workspace.slug) {
    const message = 'The API key belongs to another workspace than x-workspace names.';
    throw new WaypostError('NOT_AUTHORIZED', message, { field: 'x-workspace' });
  }
  if (uses !== null) {
    const rule = `This key may make ${uses} requests a minute.`;
    await countUse(services, `key:${keyId}`, { uses, window: MINUTE, rule });
  }
  return { actor: actorOf('apiKey', keyId, role, environment === 'SANDBOX'), workspace };
}
