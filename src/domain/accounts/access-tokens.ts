import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { after, DAY } from '../../platform/clock.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { AccessToken } from '../../platform/database/client.ts';
import { notFound, WaypostError } from '../../platform/errors.ts';
import { id, integer, line, parse } from '../../platform/input.ts';
import { notAuthorized } from '../context/actor.ts';
import { childReader } from '../context/batched.ts';
import { type ServerContext, type Services, systemContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { workspaceNamed } from '../workspaces/find-workspaces.ts';
import { requireAccount, userWithEmail } from './find-users.ts';

export const accessTokenInput = z
  .object({
    name: line().describe('What uses it.'),
    days: integer(1, 3660).optional().describe('How long it works. Left out: until it is revoked.'),
  })
  .meta({ title: 'AccessTokenInput' });

export type CreatedAccessToken = AccessToken & { token: string };

/**
 * It may do whatever its user may, at the time of each request, but make no other: that one would
 * outlast its expiry and its being revoked.
 */
export function createAccessToken(
  ctx: ServerContext,
  userId: string,
  input: z.input<typeof accessTokenInput>,
): Promise<CreatedAccessToken> {
  if (ctx.actor.kind === 'user' && !ctx.actor.sessionId) throw notAuthorized();
  const { name, days } = parse(accessTokenInput, input);
  const token = randomUUID();
  return transaction(ctx, async (tx) => {
    const createdAt = tx.clock.now();
    const expiresAt = days ? after(createdAt, days * DAY) : null;
    const stored = await tx.db.accessToken.create({
      data: { userId, name, hash: sha256(token), createdAt, expiresAt },
    });
    await emit(tx, 'ACCESS_TOKEN_CREATED', { userId, accessTokenId: stored.id });
    return { ...stored, token };
  });
}

/** For the command and for plugins, which act as nobody. `workspace` is a slug. */
export async function createAccessTokenFor(
  services: Services,
  email: string,
  { workspace, ...input }: z.input<typeof accessTokenInput> & { workspace?: string },
): Promise<CreatedAccessToken> {
  const ctx = systemContext(services, await workspaceNamed(services, workspace));
  const owner = await userWithEmail(ctx, email);
  if (owner) return createAccessToken(ctx, owner.id, input);
  const hint = ctx.workspace ? '' : ' Name their workspace, as there are several.';
  throw new WaypostError('NOT_FOUND', `There is no user ${email}.${hint}`, { field: 'email' });
}

export const accessTokensOf = childReader('userId', ({ db }, ids) =>
  db.accessToken.findMany({ where: { userId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export async function revokeAccessToken(ctx: ServerContext, tokenId: string): Promise<AccessToken> {
  const where = { id: parse(id, tokenId, 'id'), userId: (await requireAccount(ctx)).id };
  return transaction(ctx, async (tx) => {
    const token = await tx.db.accessToken.findUnique({ where });
    if (!token) throw notFound('id', 'access token');
    await tx.db.accessToken.deleteMany({ where });
    await emit(tx, 'ACCESS_TOKEN_REVOKED', { userId: where.userId, accessTokenId: token.id });
    return token;
  });
}
