// The IP addresses from which a user has logged in lately. Only keyed hashes of them are stored.
import { after, DAY } from '../../platform/clock.ts';
import { stampOf } from '../../platform/crypto.ts';
import type { ServerContext } from '../context/context.ts';
import { addressKeyOf } from './rate-limit.ts';

const KNOWN_FOR = 90 * DAY;

function stampFor(ctx: ServerContext, userId: string): string | undefined {
  const key = addressKeyOf(ctx, userId);
  return key && stampOf(ctx.secret, 'known address', key);
}

export async function rememberAddress(ctx: ServerContext, userId: string): Promise<void> {
  const stamp = stampFor(ctx, userId);
  if (!stamp) return;
  await ctx.db.$executeRaw`
    INSERT INTO "KnownAddress" ("userId", stamp, "expiresAt")
    VALUES (${userId}::uuid, ${stamp}, ${after(ctx.clock.now(), KNOWN_FOR)})
    ON CONFLICT ("userId", stamp) DO UPDATE SET "expiresAt" = excluded."expiresAt"`;
}

export async function isKnownAddress(ctx: ServerContext, userId: string): Promise<boolean> {
  const where = { userId, stamp: stampFor(ctx, userId) ?? '', expiresAt: { gt: ctx.clock.now() } };
  return (await ctx.db.knownAddress.count({ where })) > 0;
}
