import { z } from 'zod';
import type { User } from '../../platform/database/client.ts';
import { parse, text } from '../../platform/input.ts';
import type { Context, ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { userWithEmail } from './find-users.ts';
import { demandPassword, invalidCredentials } from './guess-limit.ts';
import { limitByAddress } from './rate-limit.ts';
import { openSession, type Session } from './sessions.ts';

const credentials = z.object({ email: text(254), password: z.string().max(1000) });

/** The same words and the same work, whether or not the account exists. */
export async function refuseLogin(
  ctx: ServerContext,
  user: Pick<User, 'id'> | null,
): Promise<never> {
  await emit(ctx, 'USER_LOGIN_FAILED', { userId: user?.id });
  throw invalidCredentials();
}

/** Checking a password takes a while. This is false if it has changed since, and else locks it. */
export async function holdPassword({ db }: ServerContext, user: User): Promise<boolean> {
  const rows = await db.$executeRaw`
    SELECT FROM "User" WHERE id = ${user.id}::uuid AND "passwordHash" = ${user.passwordHash}
    FOR NO KEY UPDATE`;
  return rows > 0;
}

export async function loginWithPassword(
  ctx: ServerContext,
  input: z.input<typeof credentials>,
): Promise<Session> {
  const { email, password } = parse(credentials, input);
  await limitByAddress(ctx, 'login');
  const user = await demandPassword(ctx, await userWithEmail(ctx, email), { email, password });
  const session = await transaction(ctx, async (tx) =>
    (await holdPassword(tx, user)) ? openSession(tx, user, 'password') : undefined,
  );
  return session ?? refuseLogin(ctx, user);
}

/** A session with no account behind it, in which a visitor can read the orders that they make. */
export async function loginAsGuest(ctx: Context): Promise<Session> {
  await limitByAddress(ctx, 'register');
  return transaction(ctx, async (tx) => {
    const user = await tx.db.user.create({
      data: { workspaceId: tx.workspace.id, createdAt: tx.clock.now() },
    });
    await emit(tx, 'USER_CREATED', { userId: user.id, guest: true });
    return openSession(tx, user, 'guest');
  });
}
