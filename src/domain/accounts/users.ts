import { hashPassword } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import type { ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';

export async function currentUser({ db, actor }: ServerContext): Promise<User | null> {
  return actor.kind === 'user' && actor.id ? db.user.findUnique({ where: { id: actor.id } }) : null;
}

/** Whether there is a server administrator: one with this address, if it is given. */
export async function hasServerAdmin({ db }: ServerContext, email?: string): Promise<boolean> {
  return (await db.user.count({ where: { workspaceId: null, email: email?.toLowerCase() } })) > 0;
}

export async function createServerAdmin(
  ctx: ServerContext,
  { email, password }: { email: string; password: string },
): Promise<User> {
  const passwordHash = await hashPassword(password);
  return transaction(ctx, async (tx) => {
    const user = await tx.db.user.create({
      data: {
        email: email.toLowerCase(),
        passwordHash,
        role: 'SERVER_ADMIN',
        createdAt: tx.clock.now(),
      },
    });
    await emit(tx, 'USER_CREATED', { userId: user.id });
    return user;
  });
}
